import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { ReadableStream, TransformStream, WritableStream } from 'millrace';
import { boom, byob, byteSource, bytes, fail, idle, sink, source, streamOf } from './support/streams.mjs';

/** An Error would keep the receivers of its stack frames alive. */
const REASON = 'over';

/**
 * Runs `scenario`, which marks objects with `watch(name, object)` and returns whatever the program would go on holding.
 * Resolves with the names of the marked objects that a full collection leaves alive.
 */
async function survivors(scenario) {
  assert.ok(globalThis.gc, 'Run mocha with --expose-gc');
  const references = new Map();
  const held = await scenario((name, object) => (references.set(name, new WeakRef(object)), object));
  let alive = [...references.keys()];
  // The optimising compiler can hold an object for a moment.
  for (let round = 0; round < 10 && alive.length; round++) {
    await idle();
    globalThis.gc();
    alive = alive.filter(name => references.get(name).deref());
  }
  assert.ok(held && references.size);
  return alive;
}

function letsGo(title, scenario) {
  it(title, async () => assert.deepEqual(await survivors(scenario), []));
}

const ignore = promise => promise?.catch(() => {});

describe('Garbage collection', function () {
  this.timeout(60_000);

  it('an open stream keeps its source and its queued chunks, and these tests can tell', async () => {
    const alive = await survivors(
      watch => new ReadableStream(watch('source', { pull: c => c.enqueue(watch('chunk', {})) })),
    );
    assert.deepEqual(alive, ['source', 'chunk']);
  });

  const readableEndings = {
    closed: (controller, reader) => (controller.close(), reader.read()),
    errored: controller => controller.error(REASON),
    cancelled: (_, reader) => reader.cancel(REASON),
  };
  for (const [ending, end] of Object.entries(readableEndings)) {
    for (const type of [undefined, 'bytes']) {
      letsGo(`a ${ending} ${type ?? 'default'} stream lets go of its source, strategy and chunks`, async watch => {
        let controller;
        const methods = { type, start: c => void (controller = c), pull: watch('pull', () => {}) };
        const stream = new ReadableStream(watch('source', methods), {
          size: type ? undefined : watch('size', () => 1),
        });
        controller.enqueue(watch('chunk', bytes(1)));
        const reader = stream.getReader();
        await end(controller, reader);
        return [stream, controller, reader];
      });
    }
  }

  const writableEndings = {
    closed: (_, writer) => writer.close(),
    errored: controller => controller.error(REASON),
    aborted: (_, writer) => writer.abort(REASON),
    failed: (_, writer) => ignore(writer.write('fail')),
  };
  for (const [ending, end] of Object.entries(writableEndings)) {
    for (const Stream of [WritableStream, TransformStream]) {
      letsGo(`a ${ending} ${Stream.name} lets go of its callbacks, strategy and chunks`, async watch => {
        let controller;
        const write = watch('write', chunk => (chunk === 'fail' ? Promise.reject(REASON) : undefined));
        const methods = watch('methods', { start: c => void (controller = c), write, transform: write });
        const stream = new Stream(methods, { size: watch('size', () => 1) }, { highWaterMark: 1 });
        const writer = (stream.writable ?? stream).getWriter();
        await writer.write(watch('written chunk', {}));
        for (const name of ['chunk in flight', 'queued chunk']) ignore(writer.write(watch(name, {})));
        await end(controller, writer);
        return [stream, controller, writer];
      });
    }
  }

  for (const Stream of [ReadableStream, WritableStream, TransformStream]) {
    letsGo(`a ${Stream.name} whose start() rejected lets go of its callbacks`, watch => {
      return new Stream(watch('methods', { start: () => Promise.reject(REASON) }));
    });
  }

  letsGo('a cancelled TransformStream lets go of its transformer and its chunks', async watch => {
    const stream = new TransformStream(watch('transformer', {}), {}, { highWaterMark: 1 });
    const writer = stream.writable.getWriter();
    await writer.write(watch('chunk to be read', {}));
    ignore(writer.write(watch('chunk to be transformed', {})));
    await stream.readable.cancel(REASON);
    return stream;
  });

  for (const ending of ['exhausted', 'cancelled']) {
    letsGo(`from(), once ${ending}, lets go of the iterable`, async watch => {
      const reader = ReadableStream.from(watch('iterable', [watch('chunk', {})])).getReader();
      await reader.read();
      await (ending === 'exhausted' ? reader.read() : reader.cancel());
      return reader;
    });
  }

  const routes = {
    'a reader': stream => stream,
    'a pipe': stream => stream.pipeThrough(new TransformStream()),
    'a tee': stream => stream.tee().reduce((kept, unused) => (unused.cancel(), kept)),
    'from()': stream => ReadableStream.from(stream),
  };
  for (const [route, lead] of Object.entries(routes)) {
    letsGo(`a chunk that has gone through ${route} is not kept by the open streams`, async watch => {
      const { stream, controller } = source();
      const reader = lead(stream).getReader();
      controller.enqueue(watch('chunk', {}));
      await reader.read();
      return [controller, reader];
    });
  }

  letsGo('an open iterator does not keep its last chunk', async watch => {
    const { stream, controller } = source();
    const iterator = stream.values();
    controller.enqueue(watch('chunk', {}));
    await iterator.next();
    return iterator;
  });

  letsGo('a byte stream does not keep a buffer that it has given back, or that of a cancelled read', async watch => {
    const { stream, controller } = byteSource();
    const reader = byob(stream);
    controller.enqueue(bytes(1));
    watch('returned', (await reader.read(new Uint8Array(8))).value.buffer);
    reader.read(new Uint8Array(8));
    const request = controller.byobRequest;
    watch('lent', request.view.buffer);
    await reader.cancel();
    return [controller, reader, request];
  });

  letsGo('a stream does not keep a reader or a writer that was released', watch => {
    const [readable, writable] = [new ReadableStream(), new WritableStream()];
    watch('reader', readable.getReader()).releaseLock();
    watch('writer', writable.getWriter()).releaseLock();
    return [readable, writable];
  });

  letsGo('a long-lived destination does not keep the sources that were piped to it', async watch => {
    const destination = new WritableStream();
    await watch('source', streamOf(watch('chunk', {}))).pipeTo(destination, { preventClose: true });
    return destination;
  });

  letsGo('a long-lived source does not keep the destinations that it was piped to', async watch => {
    const stream = new ReadableStream();
    const destination = watch('destination', new WritableStream({ start: c => c.error(REASON) }));
    await ignore(stream.pipeTo(destination, { preventCancel: true }));
    return stream;
  });

  const pipeEndings = {
    'its source closing': () => [streamOf(1), sink().stream],
    'its source failing': () => [source({ pull: fail }).stream, sink().stream],
    'its sink failing': () => [streamOf(1, 2), sink({ write: fail }).stream],
    'a failure of its shutdown': () => [source({ pull: fail }).stream, sink({ abort: fail }).stream],
    'a destination that had failed already': () => [source().stream, sink({ start: c => c.error(boom) }).stream],
  };
  for (const [ending, makeStreams] of Object.entries(pipeEndings)) {
    letsGo(`a pipe ended by ${ending} leaves nothing on a shared signal`, async watch => {
      const { signal } = new AbortController();
      const [readable, writable] = makeStreams();
      await ignore(watch('source', readable).pipeTo(watch('destination', writable), { signal }));
      const [upstream, downstream] = makeStreams();
      watch('piped through', upstream).pipeThrough({ readable: streamOf(), writable: downstream }, { signal });
      await idle();
      assert.deepEqual(getEventListeners(signal, 'abort'), []);
      return signal;
    });
  }

  letsGo('a pipe ended by its signal leaves nothing on it', async watch => {
    const aborter = new AbortController();
    const { signal } = aborter;
    const pipe = name => ignore(watch(name, new ReadableStream()).pipeTo(new WritableStream(), { signal }));
    const running = pipe('piped before');
    aborter.abort(REASON);
    await Promise.all([running, pipe('piped after')]);
    assert.deepEqual(getEventListeners(signal, 'abort'), []);
    return signal;
  });
});
