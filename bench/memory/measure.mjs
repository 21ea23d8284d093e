import { pathToFileURL } from 'node:url';
import { wholeNumber } from '../markdown.mjs';
import { modules, root, runScript, runtimeLabel } from '../runtimes.mjs';
import { median } from '../statistics.mjs';

const run = (runtime, script, input) =>
  runScript(runtime, new URL(script, import.meta.url), input, { flags: ['--expose-gc'], timeout: 300_000 });

export async function idleHeapTable(runtime) {
  const classNames = ['ReadableStream', 'WritableStream', 'TransformStream'];
  const rows = [];
  for (const [implementation, path] of Object.entries(modules)) {
    const row = [implementation];
    const module = path && pathToFileURL(root + path).href;
    for (const className of classNames)
      row.push(wholeNumber(await run(runtime, 'idle-process.mjs', { module, className })));
    rows.push(row);
  }
  return { header: [`bytes each, ${await runtimeLabel(runtime)}`, ...classNames], rows };
}

export async function backlogTable(runtime, rounds) {
  const counts = [250_000, 1_000_000, 4_000_000];
  const rows = [];
  for (const name of ['chunks', 'reads', 'writes']) {
    const samples = counts.map(() => []);
    for (let round = 0; round < rounds; round++) {
      for (const [column, count] of counts.entries()) {
        samples[column].push((await run(runtime, 'scale-process.mjs', { kind: 'backlog', name, count })).nanoseconds);
      }
    }
    const medians = samples.map(median);
    rows.push([name, ...medians.map(wholeNumber), `${(medians.at(-1) / medians[0]).toFixed(1)}×`]);
  }
  return { header: ['ns each, in a backlog of', ...counts.map(wholeNumber), 'largest ÷ smallest'], rows };
}

export async function steadyHeapTable(runtime) {
  const rows = [];
  for (const name of ['pipe', 'tee', 'iterator']) {
    const { heapSamples } = await run(runtime, 'scale-process.mjs', { kind: 'flow', name, count: 10_000_000 });
    const [first, last] = [heapSamples[0], heapSamples.at(-1)];
    const kilobytes = [first, last, Math.max(...heapSamples)].map(bytes => wholeNumber(bytes / 1000));
    rows.push([name, ...kilobytes, `${(last / first).toFixed(2)}×`]);
  }
  return { header: ['heap in kB', 'after 1 million', 'after 10 million', 'highest', 'last ÷ first'], rows };
}
