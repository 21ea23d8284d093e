// Measures a cell in Node. Its input is messages from another thread, which wait for the event loop as I/O does.

import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import { ReadableStream } from 'millrace';
import * as extensions from 'millrace/extensions';
import * as schedulers from 'millrace/schedulers';

if (isMainThread) {
  const cell = JSON.parse(process.argv[2]);
  const { measureCell } = await import(`../${cell.benchmark}/cell.mjs`);
  const sender = new Worker(new URL(import.meta.url), { workerData: cell.inputMilliseconds });
  const onInput = listener =>
    sender.on('message', sent => listener(performance.now() - Number(process.hrtime.bigint() - sent) / 1e6));
  console.log(JSON.stringify(await measureCell({ ReadableStream, extensions, schedulers, onInput }, cell)));
  await sender.terminate();
} else {
  setInterval(() => parentPort.postMessage(process.hrtime.bigint()), workerData);
}
