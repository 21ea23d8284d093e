// millrace/polyfill/from

import { addFrom, lacksFrom } from './features/from';

if (typeof ReadableStream === 'function' && lacksFrom(ReadableStream)) addFrom(ReadableStream);
