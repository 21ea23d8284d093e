// Compiled, never run: what a strict program with the DOM's or Node's types can write.

import { BufferedWriter, acquireReader, acquireWriter, broadcast, map, pipe } from 'millrace/extensions';
import { batch, concat, filter, lines, merge, rateLimit, take, timeout } from 'millrace/extensions';
import { readMany, schedule, toArray, transform } from 'millrace/extensions';
import { TimeSliceScheduler } from 'millrace/schedulers';
import * as theirs from 'web-streams-extensions';
import { typeOf } from './type-of.mjs';

declare const numbers: ReadableStream<number>;
const scheduler = new TimeSliceScheduler();
const { body } = new Response('text');

new Response(pipe(body!, schedule(scheduler)));
new Response(broadcast(body!)[0]);
new Response(pipe(body!, new TextDecoderStream(), map(String), new TextEncoderStream()));
new BufferedWriter(new CompressionStream('gzip').writable);
typeOf(pipe(numbers, map(String))).is<ReadableStream<string>>(true);
typeOf(map(String)(numbers)).is<ReadableStream<string>>(true);
typeOf(schedule(scheduler)(numbers)).is<ReadableStream<number>>(true);

new Response(merge(body!, concat(body!, body!)));
const pages = pipe(
  body!,
  timeout(1),
  rateLimit({ perSecond: 1, size: bytes => bytes.byteLength }),
  new TextDecoderStream(),
  lines(),
  map((url, _, { signal }) => (url ? fetch(url, { signal }) : undefined), { concurrency: 4 }),
  filter(page => page !== undefined),
  take(9),
  batch({ size: 3 }),
);
typeOf(pages).is<ReadableStream<Response[]>>(true);

const ourPipe = pipe(
  theirs.from([1, 2]),
  theirs.filter(n => n > 1),
  map(n => n.toFixed()),
  schedule(new theirs.IdleScheduler()),
);
typeOf(await theirs.toArray(ourPipe)).is<string[]>(true);
const theirPipe = theirs.pipe(
  numbers,
  map(n => n.toFixed()),
  schedule(scheduler),
  theirs.schedule(scheduler),
);
typeOf(await toArray(theirPipe)).is<string[]>(true);

using reader = acquireReader(numbers);
using writer = acquireWriter(new WritableStream<number[]>());
await writer.write((await readMany(reader)).value);
// @ts-expect-error: the stream takes arrays
await writer.write(1);

const { signal } = new AbortController();
typeOf(
  pipe(
    ['a'],
    map(text => text.length),
    { signal, highWaterMark: 2 },
  ),
).is<ReadableStream<number>>(true);
new Response(pipe([new Uint8Array(1)]));
typeOf(await toArray(pipe(body!, lines(), { signal }), { signal })).is<string[]>(true);
declare const parser: NonNullable<ConstructorParameters<typeof TransformStream<string, Date>>[0]>;
typeOf(pipe(body!, lines(), transform(parser))).is<ReadableStream<Date>>(true);
const responses = pipe(body!, lines(), async function* (urls, call) {
  for await (const url of urls) yield fetch(url, call);
});
typeOf(responses).is<ReadableStream<Response>>(true);
