import { releasedCases } from './released.mjs';
import { retainedCases } from './retained.mjs';

export const casesFor = context => ({ ...releasedCases(context), ...retainedCases(context) });
