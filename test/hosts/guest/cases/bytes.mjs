// Reads with a minimum, and tees, of a program's byte streams and of those that the host makes.

import { TEXT, WORDS, decode, delay, encode, equal, failsWith, failureOf, get, ok } from '../check.mjs';
import { prefixed, textByBYOB, textOf, wordStream } from '../check.mjs';

const byob = stream => stream.getReader({ mode: 'byob' });

/** Gives one byte of the text for each pull. */
function trickle() {
  const bytes = [...encode(TEXT)];
  return new ReadableStream({
    type: 'bytes',
    pull(controller) {
      if (bytes.length) return controller.enqueue(Uint8Array.of(bytes.shift()));
      controller.close();
      controller.byobRequest?.respond(0);
    },
  });
}

/** A body is teed only if its stream has been asked for. */
const cloned = response => response.body && response.clone().body;

const STREAMS = {
  "a program's stream": trickle,
  'a second branch': () => trickle().tee()[1],
  'a fetched body': async () => (await get('/words')).body,
  'the second branch of a fetched body': async () => (await get('/words')).body.tee()[1],
  'the clone of a fetched body': async () => cloned(await get('/words')),
  "a Blob's stream": () => new Blob(WORDS).stream(),
};

const casesFor = make => ({
  async 'is read to its end by a BYOB reader'() {
    equal(await textByBYOB(byob(await make())), TEXT);
  },
  async 'gives a read its minimum, and then what is left'() {
    const reader = new ReadableStreamBYOBReader(await make());
    const reads = [reader.read(new Uint8Array(6), { min: 6 }), reader.read(new Uint16Array(3), { min: 3 })];
    equal(
      (await Promise.all(reads)).map(({ value }) => decode(value)),
      [TEXT.slice(0, 6), TEXT.slice(6, 12)],
    );
    equal(await textByBYOB(reader), TEXT.slice(12));
  },
  async 'leaves the rest to another reader after a read with a minimum'() {
    const stream = await make();
    const reader = byob(stream);
    equal(decode((await reader.read(new Uint8Array(5), { min: 5 })).value), TEXT.slice(0, 5));
    reader.releaseLock();
    ok(!stream.locked, 'unlocked');
    equal(await textOf(stream), TEXT.slice(5));
  },
  async 'refuses a minimum that cannot be met'() {
    const reader = byob(await make());
    await failsWith('TypeError', () => reader.read(new Uint8Array(2), { min: 0 }));
    await failsWith('RangeError', () => reader.read(new Uint8Array(2), { min: 3 }));
    equal(await textByBYOB(reader), TEXT);
  },
});

export default {
  ...Object.assign({}, ...Object.entries(STREAMS).map(([name, make]) => prefixed(name, casesFor(make)))),
  async 'a body that ends before the minimum gives what it has, as its end'() {
    const { done, value } = await byob((await get('/words')).body).read(new Uint8Array(50), { min: 50 });
    equal([done, decode(value)], [true, TEXT]);
  },
  async 'a body keeps the bytes of a read that is released before its minimum'() {
    const { body } = await get('/endless');
    const reader = byob(body);
    const size = 2 ** 20;
    const released = failureOf(reader.read(new Uint8Array(size), { min: size }));
    await delay(30);
    reader.releaseLock();
    equal((await released).name, 'TypeError');
    const next = byob(body);
    equal(decode((await next.read(new Uint8Array(4), { min: 4 })).value), '....');
    await next.cancel();
  },
  async "both copies of a cloned body of a program's are whole"() {
    const response = new Response(wordStream({ type: 'bytes' }));
    const copy = response.clone();
    ok(copy.body === copy.body && !copy.bodyUsed, 'one stream, unused');
    equal([await textByBYOB(byob(copy.body)), await response.text(), copy.bodyUsed], [TEXT, TEXT, true]);
  },
  async 'a clone whose body has been looked at can be consumed, and cloned again'() {
    const copy = new Response(wordStream({ type: 'bytes' })).clone();
    ok(!copy.body.locked, 'unlocked');
    equal([await copy.clone().text(), await copy.text()], [TEXT, TEXT]);
  },
  async 'releasing a reader rejects its reads'() {
    for (const mode of [undefined, 'byob']) {
      const reader = new ReadableStream({ type: 'bytes' }).getReader({ mode });
      const reading = reader.read(new Uint8Array(1));
      reader.releaseLock();
      await failsWith('TypeError', reading);
    }
  },
};
