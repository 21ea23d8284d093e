// One of the loader's files.

import { addTransformerCancel, lacksTransformerCancel } from './features/transformer-cancel/index';

if (typeof ReadableStream === 'function' && lacksTransformerCancel()) addTransformerCancel();
