// millrace/polyfill/iteration

import { addIteration, lacksIteration } from './features/iteration';

if (typeof ReadableStream === 'function' && lacksIteration(ReadableStream.prototype))
  addIteration(ReadableStream.prototype);
