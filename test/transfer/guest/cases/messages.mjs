// Where a stream may be in a message, and what is refused. A host with transfer of its own passes these unaided.

import { WORDS, chunksOf, equal, nextMessage, ok, streamOf, textOf } from '../../../hosts/guest/check.mjs';
import { carry, eventOf } from '../carry.mjs';

const isStream = value => value instanceof ReadableStream;

export default {
  async 'a stream is found in arrays, maps, sets, instances and cycles, and nothing of the sender is changed'() {
    const stream = streamOf(WORDS);
    class Job {
      constructor() {
        this.input = stream;
      }
      get [Symbol.toStringTag]() {
        return 'Job';
      }
    }
    const sparse = Object.assign(new Array(5), { 2: stream, extra: stream });
    const map = new Map([
      ['first', 1],
      [stream, stream],
      ['last', 3],
    ]);
    const message = { sparse, map, set: new Set([1, stream, 3]), job: Object.freeze(new Job()) };
    message.self = message;
    const copy = await carry(Object.freeze(message), [stream]);
    const { input } = copy.job;
    const found = [copy.sparse[2], copy.sparse.extra, copy.map.get(input), [...copy.map.keys()][1], [...copy.set][1]];
    ok(found.every(value => value === input) && copy.self === copy, 'one stream, in its places');
    equal([copy.sparse.length, 0 in copy.sparse, await chunksOf(input)], [5, false, WORDS]);
    ok(sparse[2] === stream && map.get(stream) === stream && message.set.has(stream), 'the original is as it was');
  },
  async 'the rest of the message is cloned as ever'() {
    const stream = streamOf([]);
    const [bytes, moved, shared] = [new Uint8Array([1, 2]), new ArrayBuffer(3), {}];
    let reads = 0;
    const message = {
      stream,
      values: [new Date(5), /a/g, Object('s'), bytes, moved, Object(4), shared, shared, null, -0],
      parsed: Object.assign(JSON.parse('{ "__proto__": 1 }'), { stream }),
      get counted() {
        return ++reads;
      },
    };
    const { values, parsed, counted } = await carry(message, [moved, stream]);
    equal([+values[0], `${values[1]}`, values[2].length, [...values[3]]], [5, '/a/g', 1, [1, 2]]);
    equal([values[4].byteLength, moved.byteLength, +values[5], values[6] === values[7]], [3, 0, 4, true]);
    equal([values[8], Object.is(values[9], -0), counted, reads], [null, true, 1, 1]);
    equal([Object.keys(parsed), Object.getPrototypeOf(parsed) === Object.prototype], [['__proto__', 'stream'], true]);
  },
  async 'the list may be an array, an option or any iterable'() {
    const forms = [
      list => list,
      transfer => ({ transfer }),
      list => new Set(list),
      list => ({ transfer: list.values() }),
    ];
    for (const form of forms) {
      const stream = streamOf(['a']);
      equal(await textOf((await eventOf(stream, form([stream]))).data), 'a');
      const buffer = new ArrayBuffer(1);
      await eventOf(buffer, form([buffer]));
      equal(buffer.byteLength, 0);
    }
  },
  async "the event has only the program's own ports, and the same data every time"() {
    const [stream, { port1, port2 }] = [streamOf([]), new MessageChannel()];
    const event = await eventOf({ stream, port2 }, [stream, port2]);
    ok(event.ports.length === 1 && event.ports[0] === event.data.port2, 'one port');
    ok(event.data === event.data && isStream(event.data.stream), 'the same data');
    port1.postMessage('hello');
    equal((await nextMessage(event.ports[0])).data, 'hello');
    port1.close();
  },
  async 'a stream that is listed and not sent is still locked'() {
    const stream = new ReadableStream();
    const { data, ports } = await eventOf(undefined, [stream]);
    equal([data === undefined, ports.length, stream.locked], [true, 0, true]);
  },
};
