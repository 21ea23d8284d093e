import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, request } from 'node:http';
import { PassThrough, Readable } from 'node:stream';
import * as millrace from 'millrace';
import { broadcast, from, lines, map, merge, pipe, take, timeout, toArray } from 'millrace/extensions';
import { settle, watch, withGlobals } from './helpers.mjs';

const failure = new Error('failure');
const same = map(chunk => chunk);

describe('pipe(), over an iterable', () => {
  function* generate() {
    yield* [1, 2];
  }
  async function* generateLater() {
    yield* [1, 2];
  }
  const sources = {
    'an array': () => [1, 2],
    'an array with promises': () => [Promise.resolve(1), 2],
    'a generator': generate,
    'an async generator': generateLater,
    'a Node stream': () => Readable.from([1, 2]),
  };
  for (const [kind, create] of Object.entries(sources)) {
    it(`makes a stream of the global class of ${kind}, before any kind of step`, async () => {
      for (const steps of [[], [same], [new TransformStream()], [stream => stream]]) {
        const stream = pipe(create(), ...steps);
        assert.ok(stream instanceof ReadableStream);
        assert.deepEqual(await toArray(stream), [1, 2]);
      }
    });
  }

  it('follows the global class as it is now, and says what to do where there is none', async () => {
    const { ReadableStream } = millrace;
    await withGlobals({ ReadableStream }, () => assert.ok(pipe([1]) instanceof ReadableStream));
    for (const ReadableStream of [undefined, Readable]) {
      await withGlobals({ ReadableStream }, () => assert.throws(() => pipe([1]), /import 'millrace\/polyfill'/));
    }
  });

  for (const key of [Symbol.iterator, Symbol.asyncIterator]) {
    const counting = (next = source => ({ value: source.read++ })) => {
      const source = { read: 0, returned: [] };
      source[key] = () => ({ next: () => next(source), return: reason => source.returned.push(reason) });
      return source;
    };

    it(`takes only what is read from a ${key.description}, and closes it once on a cancel`, async () => {
      const source = counting();
      const reader = pipe(source).getReader();
      await settle();
      assert.equal(source.read, 0);
      await reader.read();
      await reader.cancel('why');
      assert.deepEqual([source.read, source.returned], [1, ['why']]);
    });

    it(`errors after the earlier chunks if a ${key.description} throws or breaks the protocol`, async () => {
      const throwing = counting(source => (source.read < 2 ? { value: source.read++ } : assert.fail(failure)));
      const { chunks, ending } = await watch(pipe(throwing, same)).done;
      assert.deepEqual([chunks, ending, throwing.returned], [[0, 1], failure, []]);
      await assert.rejects(toArray(pipe(counting(() => 1))), /next\(\) must be an object/);
    });

    it(`does not open a ${key.description} if a step is bad`, () => {
      assert.throws(() => pipe({ [key]: () => assert.fail('opened') }, same, 7), /Step 2/);
    });
  }

  it('closes an iterator whose promise rejects', async () => {
    let isClosed = false;
    function* rejecting() {
      try {
        yield Promise.reject(failure);
      } finally {
        isClosed = true;
      }
    }
    await assert.rejects(toArray(pipe(rejecting())), failure);
    assert.equal(isClosed, true);
  });
});

describe('pipe(), over a Node stream', () => {
  it('reads a file', async () => {
    const first = pipe(createReadStream(new URL(import.meta.url)), lines(), take(1));
    assert.deepEqual(await toArray(first), ["import assert from 'node:assert/strict';"]);
  });

  it('keeps an error that comes before the first read', async () => {
    const file = createReadStream(new URL('no-such-file', import.meta.url));
    const stream = pipe(file);
    await new Promise(resolve => file.on('close', resolve));
    await assert.rejects(toArray(stream), { code: 'ENOENT' });
  });

  it('destroys it on a cancel, before any read or during one, on any host', async () => {
    for (const host of [{}, { process: undefined }]) {
      for (const isReading of [false, true]) {
        const source = new PassThrough();
        const reader = pipe(source).getReader();
        if (isReading) reader.read();
        await settle();
        await withGlobals(host, () => reader.cancel(failure));
        assert.deepEqual([source.destroyed, source.errored], [true, failure]);
      }
    }
  });

  it('leaves a server able to answer a request that it gave up reading', async () => {
    const server = createServer((incoming, response) => {
      toArray(pipe(incoming, timeout(1))).catch(() => response.writeHead(408).end());
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const upload = request({ host: '127.0.0.1', port: server.address().port, method: 'POST' });
    try {
      upload.write('never finished');
      assert.equal((await once(upload, 'response'))[0].statusCode, 408);
    } finally {
      upload.destroy();
      server.close().closeAllConnections();
    }
  });
});

describe('a body, where the host makes text of a stream that is not its own', () => {
  class Response {
    constructor(body) {
      if (!(body instanceof ReadableStream)) `${body}`.trim();
    }
  }

  it('cannot be what from() makes, or anything made of that', () =>
    withGlobals({ Response }, () => {
      for (const make of [from, bytes => pipe(from(bytes), same), bytes => merge(from(bytes))]) {
        assert.throws(() => new Response(make([])), /toNative/);
      }
      assert.throws(() => new Response(broadcast(from([]))[1]), /toNative/);
      assert.throws(() => new Response(from(Promise.resolve())), /toNative/);
      assert.equal(Object.hasOwn(pipe([], same), 'toString'), false);
    }));
});
