// The small entries, and then the default script for whatever they leave.

import 'millrace/polyfill/iteration';
import 'millrace/polyfill/from';
import 'millrace/polyfill/transfer';
import 'millrace/polyfill';

export * from './bare.mjs';
export const addsTransfer = true;
