// What belongs to the host, and must be left as it was.

import { TEXT, WORDS, decode, encode, equal, ok, wordStream } from '../../hosts/guest/check.mjs';

const OF_THE_STANDARDS = `
  ReadableStream ReadableStreamDefaultReader ReadableStreamBYOBReader ReadableStreamDefaultController
  ReadableByteStreamController ReadableStreamBYOBRequest WritableStream WritableStreamDefaultWriter
  WritableStreamDefaultController TransformStream TransformStreamDefaultController ByteLengthQueuingStrategy
  CountQueuingStrategy TextEncoderStream TextDecoderStream CompressionStream DecompressionStream`.split(/\s+/);

const nodeCases = () => ({
  async "Node's classic streams are undamaged"() {
    const { Readable, Transform, Writable, promises } = process.getBuiltinModule('node:stream');
    for (const Class of [Readable, Transform, Writable]) {
      ok(Class.prototype.constructor === Class, `${Class.name} is its instances' constructor`);
      equal(
        ['getReader', 'getWriter', 'locked', 'abort'].filter(name => name in Class.prototype),
        [],
      );
    }
    const chunks = [];
    const transform = new Transform({ transform: (chunk, _encoding, done) => done(null, chunk) });
    equal([transform.readable, transform.writable], [true, true]);
    const sink = new Writable({ write: (chunk, _encoding, done) => done(void chunks.push(chunk)) });
    await promises.pipeline(Readable.from(WORDS), transform, sink);
    equal(chunks.join(''), TEXT);
  },
});

const workerdCases = origin => ({
  async 'expectedLength gives a request its length'() {
    const start = controller => (controller.enqueue(encode(TEXT)), controller.close());
    const body = new ReadableStream({ expectedLength: TEXT.length, start });
    equal(await (await fetch(`${origin}/length`, { method: 'POST', body })).text(), `${TEXT.length}`);
  },
  async 'readAtLeast() waits for enough of a byte stream'() {
    const pull = controller => controller.enqueue(encode('a'));
    const reader = new ReadableStream({ type: 'bytes', pull }).getReader({ mode: 'byob' });
    equal(decode((await reader.readAtLeast(4, new Uint8Array(4))).value), 'aaaa');
  },
  async 'readAtLeast() waits for enough of a body'() {
    const reader = (await fetch(`${origin}/words`)).body.getReader({ mode: 'byob' });
    equal(decode((await reader.readAtLeast(TEXT.length, new Uint8Array(64))).value), TEXT);
  },
  async 'a stream is piped through a FixedLengthStream'() {
    const body = wordStream().pipeThrough(new globalThis.FixedLengthStream(TEXT.length));
    equal(await (await fetch(`${origin}/length`, { method: 'POST', body })).text(), `${TEXT.length}`);
  },
});

export function hostCases({ addedGlobals, origin, streams }) {
  const isWorkerd = !!globalThis.FixedLengthStream;
  return {
    'millrace adds no stray global'() {
      const added = Object.entries(addedGlobals).flatMap(([path, keys]) => (path.includes('/subjects/') ? keys : []));
      equal(
        added.map(String).filter(name => streams !== globalThis || !OF_THE_STANDARDS.includes(name)),
        [],
      );
    },
    ...(isWorkerd ? workerdCases(origin) : globalThis.process?.getBuiltinModule && nodeCases()),
  };
}
