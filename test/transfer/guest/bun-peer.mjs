import '../../../dist/polyfill.transfer.js';
import './peer.js';
