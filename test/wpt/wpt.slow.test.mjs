import { describeRuns } from './describe-runs.mjs';
import { IN_JSDOM, IN_NODE_26 } from './runs.mjs';

describeRuns([IN_JSDOM, IN_NODE_26]);
