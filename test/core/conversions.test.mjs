import assert from 'node:assert/strict';
import { BUILDS } from './support/interfaces.mjs';
import { boom, byob, fail, idle, rejectsWith } from './support/streams.mjs';

for (const [file, build] of Object.entries(BUILDS)) {
  const { ReadableStream, WritableStream, TransformStream, CountQueuingStrategy, ByteLengthQueuingStrategy } = build;

  describe(`Argument conversion in ${file}`, () => {
    let log;
    beforeEach(() => (log = []));
    const watched = (label, members = {}) =>
      new Proxy(members, { get: (_, key) => (log.push(`${label}.${String(key)}`), members[key]) });
    const coerced = value => ({ [Symbol.toPrimitive]: hint => (log.push(`as ${hint}`), value) });
    const assertLog = (...parts) => assert.deepEqual(log.join(', '), parts.join(', '));

    it('ReadableStream reads the strategy, then the source, converting each member as it goes', () => {
      new ReadableStream(
        watched('source', { autoAllocateChunkSize: coerced(4), type: coerced('bytes'), start: () => log.push('run') }),
        watched('strategy', { highWaterMark: coerced(2) }),
      );
      assertLog(
        'strategy.highWaterMark, as number, strategy.size',
        'source.autoAllocateChunkSize, as number, source.cancel, source.pull, source.start, source.type, as string, run',
      );
    });

    it('WritableStream reads the strategy, then the whole sink, and only then refuses a type', () => {
      const construct = () => new WritableStream(watched('sink', { type: coerced('bytes') }), watched('strategy'));
      assert.throws(construct, RangeError);
      assertLog('strategy.highWaterMark, strategy.size, sink.abort, sink.close, sink.start, sink.type, sink.write');
    });

    it('TransformStream reads both strategies, then the whole transformer, and only then refuses a type', () => {
      const transformer = watched('t', { readableType: null });
      assert.throws(() => new TransformStream(transformer, watched('in'), watched('out')), RangeError);
      assertLog(
        'in.highWaterMark, in.size, out.highWaterMark, out.size',
        't.cancel, t.flush, t.readableType, t.start, t.transform, t.writableType',
      );
      assert.throws(() => new TransformStream({ writableType: 0 }), RangeError);
    });

    it('pipeThrough() reads the pair, then the options, and only then looks at the locks', () => {
      const stream = new ReadableStream();
      stream.getReader();
      const { readable, writable } = new TransformStream();
      assert.throws(() => stream.pipeThrough(watched('pair', { readable, writable }), watched('o')), /locked/);
      assertLog('pair.readable, pair.writable, o.preventAbort, o.preventCancel, o.preventClose, o.signal');
    });

    it('stops at the first argument or member that is wrong', async () => {
      assert.throws(() => new ReadableStream(null, watched('strategy')), TypeError);
      assert.throws(() => new ReadableStream(watched('source'), { size: 1 }), TypeError);
      await assert.rejects(new ReadableStream().pipeTo({}, watched('options')), TypeError);
      await assert.rejects(byob(new ReadableStream({ type: 'bytes' })).read([], watched('options')), TypeError);
      assertLog();
      assert.throws(() => new ReadableStream(watched('source', { cancel: 'no' })), TypeError);
      assert.throws(() => new ReadableStream().pipeThrough(watched('pair')), TypeError);
      assertLog('source.autoAllocateChunkSize, source.cancel, pair.readable');
    });

    it('reports a bad callback before a bad high-water mark', () => {
      for (const Stream of [ReadableStream, WritableStream, TransformStream]) {
        assert.throws(() => new Stream({ start: {} }, { highWaterMark: -1 }), TypeError);
      }
    });

    it('takes null for a dictionary, but not for the underlying object or a callback', () => {
      for (const Stream of [ReadableStream, WritableStream, TransformStream]) {
        assert.ok(new Stream(undefined, null));
        assert.ok(new Stream(() => {}));
        for (const args of [[null], ['text'], [{}, 5], [{ start: null }], [{}, { size: null }]]) {
          assert.throws(() => new Stream(...args), TypeError);
        }
      }
      assert.ok(new ReadableStream().getReader(null));
      assert.ok(new ReadableStream().values(null));
    });

    it('converts a high-water mark to a number that is not negative', () => {
      const roomWith = highWaterMark => new WritableStream({}, { highWaterMark }).getWriter().desiredSize;
      assert.deepEqual(['3', true, null, 0.25, Infinity, undefined].map(roomWith), [3, 1, 0, 0.25, Infinity, 1]);
      for (const highWaterMark of [-0.5, NaN, 'many', {}]) {
        assert.throws(() => roomWith(highWaterMark), RangeError);
        assert.throws(() => new ReadableStream({}, { highWaterMark }), RangeError);
        assert.throws(() => new ReadableStream({ type: 'bytes' }, { highWaterMark }), RangeError);
        assert.throws(() => new TransformStream({}, { highWaterMark }), RangeError);
        assert.throws(() => new TransformStream({}, {}, { highWaterMark }), RangeError);
      }
      for (const highWaterMark of [1n, Symbol()]) assert.throws(() => roomWith(highWaterMark), TypeError);
    });

    it('truncates counts, and refuses those out of range', () => {
      const allocated = autoAllocateChunkSize => {
        let controller;
        new ReadableStream({ type: 'bytes', autoAllocateChunkSize, start: c => (controller = c) }).getReader().read();
        return controller.byobRequest.view.length;
      };
      assert.deepEqual([3.9, '5', true].map(allocated), [3, 5, 1]);
      for (const count of [0, 0.9, -0.9, -1, NaN, Infinity, 2 ** 53, 1n, null]) {
        assert.throws(() => allocated(count), TypeError);
      }
      assert.throws(() => new ReadableStream({ autoAllocateChunkSize: -1 }), TypeError);
    });

    it('refuses any other value of an enumeration', () => {
      for (const value of ['', 'Bytes', 'BYOB', null, Symbol('bytes')]) {
        assert.throws(() => new ReadableStream({ type: value }), TypeError);
        assert.throws(() => new ReadableStream({ type: 'bytes' }).getReader({ mode: value }), TypeError);
      }
    });

    it('requires highWaterMark of a strategy class, but leaves its range to the stream', () => {
      for (const Strategy of [CountQueuingStrategy, ByteLengthQueuingStrategy]) {
        for (const init of [undefined, null, {}, 4]) assert.throws(() => new Strategy(init), TypeError);
        assert.equal(new Strategy({ highWaterMark: '-2' }).highWaterMark, -2);
      }
    });

    it('turns an exception into a rejection where the result is a promise', async () => {
      const hostile = new Proxy({}, { get: fail });
      await rejectsWith(new ReadableStream().pipeTo(new WritableStream(), hostile), boom);
      await rejectsWith(byob(new ReadableStream({ type: 'bytes' })).read(new Uint8Array(1), hostile), boom);
      assert.throws(() => new ReadableStream().values(hostile), boom);
    });

    it('reads callbacks once, inherited ones too, and calls them on the underlying object', async () => {
      const calls = [];
      const underlying = (...names) => {
        const methods = {};
        const object = Object.create(methods);
        for (const name of names) {
          methods[name] = function (...args) {
            calls.push(`${name}/${args.length}${this === object ? '' : ' on the wrong object'}`);
          };
          methods[name].call = methods[name].apply = fail;
        }
        queueMicrotask(() => names.forEach(name => (object[name] = fail)));
        return object;
      };
      const readable = new ReadableStream(underlying('start', 'pull', 'cancel'));
      await idle();
      await readable.cancel();
      for (const end of ['close', 'abort']) {
        const writer = new WritableStream(underlying('write', end)).getWriter();
        await writer.write();
        await writer[end]();
      }
      const writer = new TransformStream(
        underlying('transform', 'flush'),
        {},
        { highWaterMark: 1 },
      ).writable.getWriter();
      await writer.write();
      await writer.close();
      await new TransformStream(underlying('cancel')).readable.cancel();
      assert.equal(
        calls.join(' '),
        'start/1 pull/1 cancel/1 write/2 close/0 write/2 abort/1 transform/2 flush/1 cancel/1',
      );
    });
  });
}
