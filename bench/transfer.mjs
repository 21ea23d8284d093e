// What millrace/polyfill/transfer costs the messages that hold no stream. Rewrites the table in docs/transfer.md.

import { fileURLToPath } from 'node:url';
import { engineNamed, evaluate } from '../scripts/engines/engines.mjs';
import { replaceSection, table } from './markdown.mjs';
import { median } from './statistics.mjs';

const ENGINES = { webkit: 'WebKitGTK 2.50', 'webkit-2.52': 'WebKitGTK 2.52' };

/** Gives, for each kind of message, the times of a bare frame and of one with the polyfill, round by round. */
async function measure(rounds, count) {
  function timeMessages(kind, count) {
    const { port1, port2 } = new MessageChannel();
    const [post, receiver] = {
      'An object, through a port': [() => port1.postMessage({ id: 1, text: 'row' }), port2],
      'A buffer in the transfer list': [(buffer = new ArrayBuffer(8)) => port1.postMessage(buffer, [buffer]), port2],
      'An object, to a window': [() => postMessage({ id: 1, text: 'row' }, '*'), self],
    }[kind];
    return new Promise(resolve => {
      const start = performance.now();
      let received = 0;
      receiver.onmessage = ({ data }) => data && ++received === count && resolve(performance.now() - start);
      for (let sent = 0; sent < count; sent++) post();
    });
  }
  const open = tag =>
    new Promise(resolve => {
      const frame = document.createElement('iframe');
      frame.srcdoc = `${tag}<script>${timeMessages}</${'script'}>`;
      frame.onload = () => resolve(frame.contentWindow);
      document.body.append(frame);
    });
  const frames = [await open(''), await open(`<script src="/dist/polyfill.transfer.js"></${'script'}>`)];
  if (`${frames[1].postMessage}`.includes('[native code]')) throw new Error('The polyfill did not install itself');
  const results = {};
  for (const kind of ['An object, through a port', 'A buffer in the transfer list', 'An object, to a window']) {
    results[kind] = [];
    for (let round = 0; round < rounds; round++) {
      const times = [];
      for (const index of round % 2 ? [0, 1] : [1, 0]) times[index] = await frames[index].timeMessages(kind, count);
      results[kind].push(times);
    }
  }
  return results;
}

const COUNT = 10_000;
const columns = [];
for (const name of Object.keys(ENGINES)) {
  if (engineNamed(name).missing) throw new Error(engineNamed(name).missing);
  columns.push(await evaluate(name, measure, { args: [21, COUNT] }));
}

function cell(rounds) {
  const ratio = median(rounds.map(([bare, loaded]) => loaded / bare));
  const microseconds = (median(rounds.map(([bare]) => bare)) * 1000) / COUNT;
  return `${ratio.toFixed(2)} × ${microseconds.toFixed(1)} µs`;
}

const rows = Object.keys(columns[0]).map(kind => [kind, ...columns.map(column => cell(column[kind]))]);
const markdown = table(['Message', ...Object.values(ENGINES)], rows);
console.log(markdown);
await replaceSection(fileURLToPath(new URL('../docs/transfer.md', import.meta.url)), 'plain-messages', markdown);
