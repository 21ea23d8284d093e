// millrace/polyfill/transfer

import { addTransfer } from './features/transfer/index';
import { atomically } from './patch';

atomically(addTransfer);
