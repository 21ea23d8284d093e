import { parentPort } from 'node:worker_threads';
import '../../../dist/polyfill.transfer.js';

parentPort.on('message', stream => parentPort.postMessage(stream, [stream]));
