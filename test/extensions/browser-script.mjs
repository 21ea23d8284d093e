// Runs inside the time-slicing example, for browsers.slow.test.mjs.

import * as extensions from 'millrace/extensions';
import * as schedulers from 'millrace/schedulers';
import { readThrough, runChecks } from './hosts/checks.mjs';
import { runOperators } from './hosts/operators.mjs';

const { BufferedWriter, broadcast, pipe, schedule } = extensions;
const { FrameScheduler, IdleScheduler, PriorityScheduler, TimeSliceScheduler } = schedulers;

const body = () => new Response('text').body;
const textsOf = streams => Promise.all(streams.map(stream => new Response(stream).text()));

async function press(id) {
  const results = document.querySelector('tbody');
  await new Promise(resolve => {
    new MutationObserver(resolve).observe(results, { childList: true });
    document.getElementById(id).click();
  });
  return [...results.lastChild.cells].map(cell => cell.textContent);
}

async function write() {
  const { readable, writable } = new TransformStream();
  const writer = new BufferedWriter(writable);
  for (const data of ['é\ud83d', '\ude00', Uint8Array.of(33)]) writer.write(data);
  const [text] = await Promise.all([new Response(readable).text(), writer.close()]);
  return text;
}

/** Whether a task that the page posts later gets ahead of a background callback. Null without `postTask`. */
async function isBackgroundBehindPage() {
  if (!globalThis.scheduler?.postTask) return null;
  let hasPageRun = false;
  const background = new Promise(resolve => new PriorityScheduler().schedule(() => resolve(hasPageRun), 'background'));
  for (let count = 0; count < 5; count++) await globalThis.scheduler.postTask(() => (hasPageRun = count === 4));
  return background;
}

/** Null without `requestIdleCallback`. */
async function countIdleRequests(chunks) {
  const { requestIdleCallback } = globalThis;
  if (!requestIdleCallback) return null;
  let requests = 0;
  globalThis.requestIdleCallback = (...args) => (requests++, requestIdleCallback(...args));
  await readThrough(extensions, new IdleScheduler(), chunks);
  globalThis.requestIdleCallback = requestIdleCallback;
  return requests;
}

async function afterReplacing() {
  const HostStream = ReadableStream;
  await import('/dist/polyfill.replace.js');
  return { isReplaced: ReadableStream !== HostStream, operators: await runOperators(extensions) };
}

async function observe() {
  const idle = new IdleScheduler({ timeout: 1000 });
  const each = [idle, new FrameScheduler(), new PriorityScheduler(), new TimeSliceScheduler()];
  return {
    rows: [await press('unscheduled'), await press('sliced')],
    scheduled: await textsOf(each.map(scheduler => pipe(body(), schedule(scheduler)))),
    broadcast: await textsOf(broadcast(body())),
    written: await write(),
    checks: await runChecks(extensions, schedulers),
    isBackgroundBehindPage: await isBackgroundBehindPage(),
    idleRequests: await countIdleRequests(1000),
    operators: await runOperators(extensions),
    replaced: await afterReplacing(),
  };
}

const report = await observe().catch(error => ({ error: `${error}\n${error.stack}` }));
await fetch('/report', { method: 'POST', body: JSON.stringify(report) });
