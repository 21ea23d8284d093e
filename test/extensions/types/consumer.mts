// Compiled, never run: what a strict program without any host's types can write.

import { ReadableStream, TransformStream, WritableStream } from 'millrace';
import * as extensions from 'millrace/extensions';
import * as platform from 'millrace/platform';
import * as schedulers from 'millrace/schedulers';
import { typeOf } from './type-of.mjs';

const { BufferedWriter, broadcast, debounceTime, delay, from, inspect, map, pipe } = extensions;
const { readMany, schedule, throttleTime, toArray } = extensions;
declare const numbers: ReadableStream<number>;

const doubled = pipe(
  from([1, 2, 3]),
  map(x => x * 2),
  schedule(new schedulers.IdleScheduler()),
);
typeOf(await toArray(doubled)).is<number[]>(true);
typeOf(from(Promise.resolve('a'))).is<ReadableStream<string>>(true);
typeOf(from(numbers)).is<ReadableStream<number>>(true);

const clock = new schedulers.VirtualScheduler();
const long = pipe(
  numbers,
  delay(1, clock),
  map(async (n, index) => `${n + index}`),
  debounceTime(1, { scheduler: clock }),
  new TransformStream<string, Date>(),
  throttleTime(1, { trailing: true }),
  map(date => date.getTime() > 0),
  { highWaterMark: 0 },
);
typeOf(long).is<ReadableStream<boolean>>(true);
typeOf(schedule<number>(clock)(numbers, { highWaterMark: 4 })).is<ReadableStream<number>>(true);
typeOf(schedule(clock)(numbers)).is<ReadableStream<number>>(true);
const sliced = schedule(new schedulers.TimeSliceScheduler());
pipe(numbers, sliced) satisfies ReadableStream<number>;
pipe(from(['a']), sliced, delay(1)) satisfies ReadableStream<string>;

typeOf(
  await toArray(
    pipe(
      from([1, undefined]),
      map(n => [n]),
    ),
  ),
).is<(number | undefined)[][]>(true);

const { batch, concat, filter, lines, merge, rateLimit, take, timeout } = extensions;
declare const mixed: ReadableStream<string | number | undefined>;
const rows = pipe(
  mixed,
  filter(value => typeof value === 'string'),
  lines({ maxLength: 80 }),
  rateLimit({ perSecond: 1, size: line => line.length, scheduler: clock }),
  timeout(1, { scheduler: clock }),
  map(async (line, index, { signal }) => (signal.aborted ? index : line.length), { concurrency: 2, ordered: false }),
  filter(length => length > 1),
  take(3),
  batch({ size: 2, maxWait: 1, scheduler: clock }),
  map(lengths => lengths.map(length => length.toFixed())),
);
typeOf(rows).is<ReadableStream<string[]>>(true);
const isNumber = (value: unknown): value is number => typeof value === 'number';
typeOf(pipe(mixed, filter(isNumber))).is<ReadableStream<number>>(true);
typeOf(filter(isNumber)(mixed)).is<ReadableStream<number>>(true);
typeOf(
  pipe(
    mixed,
    filter(value => value !== undefined),
  ),
).is<ReadableStream<string | number>>(true);
typeOf(
  pipe(
    numbers,
    filter(async n => n > 1),
  ),
).is<ReadableStream<number>>(true);
typeOf(pipe(numbers, filter(Boolean))).is<ReadableStream<number>>(true);
typeOf(pipe(numbers, filter(Number.isInteger))).is<ReadableStream<number>>(true);
const even = filter((n: number) => n % 2 === 0);
typeOf(pipe(numbers, even)).is<ReadableStream<number>>(true);
// @ts-expect-error: the chunks are not all numbers
pipe(mixed, even);
typeOf(pipe(numbers, take(1))).is<ReadableStream<number>>(true);
typeOf(pipe(numbers, batch({ size: 2 }), batch({ size: 2 }))).is<ReadableStream<number[][]>>(true);
typeOf(batch({ size: 2 })(numbers)).is<ReadableStream<number[]>>(true);
typeOf(merge(numbers, from(['a']))).is<ReadableStream<number | string>>(true);
typeOf(concat(numbers, new TransformStream<string, Date>())).is<ReadableStream<number | Date>>(true);
typeOf(merge(...[numbers, numbers].slice(1))).is<ReadableStream<number>>(true);
// @ts-expect-error: lines() takes strings
pipe(numbers, lines());
// @ts-expect-error: the rate is required
rateLimit({ burst: 1 });
// @ts-expect-error: an array is not a stream
merge(numbers, [1]);

class Immediate implements schedulers.IScheduler {
  schedule(callback: () => void): void {
    callback();
  }
}
schedule(new Immediate() satisfies extensions.IScheduler);
schedule(new schedulers.PriorityScheduler().withPriority('background'));
const length = map((text: string) => text.length);
typeOf(length(from(['a']))).is<ReadableStream<number>>(true);
// @ts-expect-error: the chunks are not strings
pipe(numbers, length);
// @ts-expect-error: the class is not a scheduler
schedule(schedulers.FrameScheduler);
// @ts-expect-error: it has no clock
delay(1, new schedulers.IdleScheduler());
// @ts-expect-error: there is no such priority
new schedulers.PriorityScheduler().withPriority('urgent');

const [branch] = broadcast(numbers, { branches: 3, overflow: 'drop-oldest' });
typeOf(branch!.dropped).is<number>(true);
typeOf(await toArray(branch!)).is<number[]>(true);
typeOf(pipe(branch!, map(String))).is<ReadableStream<string>>(true);
// @ts-expect-error: there is no such policy
broadcast(numbers, { overflow: 'drop' });

const writer = new BufferedWriter(new WritableStream<Uint8Array>(), { maxBufferedBytes: 1024 });
typeOf(writer.write('text') && writer.write(new Float64Array(1))).is<boolean>(true);
new BufferedWriter(block => block.byteLength);
// @ts-expect-error: a number is neither text nor bytes
writer.write(1);
// @ts-expect-error: the sink must take bytes
new BufferedWriter(new WritableStream<string>());

typeOf((await readMany(numbers.getReader())).value).is<number[]>(true);
const report = inspect(numbers);
if (report.kind === 'readable' && report.state !== 'unknown') typeOf(report.pendingReads).is<number>(true);

export class Lines extends WritableStream<string> {
  constructor() {
    super();
    platform.setUpWritable(this, { write: line => typeOf(line).is<string>(true) });
  }
}
await platform.writeChunk(platform.getWriter(new Lines()), 'a');
// @ts-expect-error: the stream takes strings
await platform.writeChunk(platform.getWriter(new Lines()), 1);
// @ts-expect-error: the stream gives numbers
platform.enqueue(numbers, 'a');
platform.readChunk(platform.getReader(numbers), {
  chunkSteps: chunk => typeOf(chunk).is<number>(true),
  closeSteps() {},
  errorSteps() {},
});
typeOf(platform.tee(numbers)[1]).is<ReadableStream<number>>(true);
typeOf((await platform.readAllBytes(platform.getReader(numbers))).byteLength).is<number>(true);

const { transform } = extensions;
const words = pipe(
  numbers,
  async function* (chunks, { signal }) {
    for await (const n of chunks) if (!signal.aborted) yield* n.toFixed().split('');
  },
  transform({ transform: (digit, controller) => controller.enqueue(digit.length) }),
);
words satisfies ReadableStream;
async function* lengths(texts: AsyncIterable<string>): AsyncGenerator<number> {
  for await (const text of texts) yield text.length;
}
const counted = pipe(
  ['a'],
  lines({ loneCR: true }),
  lengths,
  map(n => n.toFixed(), { concurrency: 2, drainOnError: true }),
);
typeOf(await toArray(counted)).is<string[]>(true);
typeOf(await toArray(pipe([Promise.resolve(1)]))).is<number[]>(true);
typeOf(await toArray(pipe(lengths(from(['a'])), take(1)))).is<number[]>(true);
typeOf(await toArray(pipe([new Uint8Array(1)], lines()))).is<string[]>(true);
typeOf(pipe(numbers, transform<number, Date>({}))).is<ReadableStream<Date>>(true);
// @ts-expect-error: the generator takes strings
pipe(numbers, lengths);
// @ts-expect-error: the transformer takes strings
pipe(numbers, transform<string, Date>({}));
// @ts-expect-error: a number is no source
pipe(1, take(1));

export function wrapped<T>(stream: ReadableStream<T>): ReadableStream<T[]> {
  return pipe(
    stream,
    map(chunk => [chunk]),
  );
}
pipe(
  JSON.parse(''),
  map(row => row.id),
).getReader();
pipe(numbers, (stream, strategy) => take<number>(1)(stream, strategy)) satisfies ReadableStream<number>;
