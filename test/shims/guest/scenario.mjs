// Everyday use of streams, for a realm in which something is not what its name says.

import { hostCases } from './host-cases.mjs';
import { platformCases } from './platform-cases.mjs';
import { streamCases } from './stream-cases.mjs';

export const casesFor = context => ({ ...streamCases(context), ...platformCases(context), ...hostCases(context) });
