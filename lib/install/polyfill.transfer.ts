// millrace/polyfill/transfer

import { addTransfer } from './features/transfer/index';

addTransfer();
