// Runs inside the time-slicing example, for browsers.test.mjs.

import { BufferedWriter, broadcast, pipe, schedule } from 'millrace/extensions';
import { FrameScheduler, IdleScheduler, PriorityScheduler, TimeSliceScheduler } from 'millrace/schedulers';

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

async function observe() {
  const idle = new IdleScheduler({ timeout: 1000 });
  const schedulers = [idle, new FrameScheduler(), new PriorityScheduler(), new TimeSliceScheduler()];
  return {
    rows: [await press('unscheduled'), await press('sliced')],
    scheduled: await textsOf(schedulers.map(scheduler => pipe(body(), schedule(scheduler)))),
    broadcast: await textsOf(broadcast(body())),
    written: await write(),
  };
}

const report = await observe().catch(error => ({ error: `${error}\n${error.stack}` }));
await fetch('/report', { method: 'POST', body: JSON.stringify(report) });
