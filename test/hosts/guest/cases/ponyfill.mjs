// The ponyfill pipes to the host's streams, and to those of another copy of millrace.

import * as own from '../../../../dist/ponyfill.mjs';
import * as otherCopy from '../../../../dist/ponyfill.es5.mjs';
import { TEXT, WORDS, chunksOf, counter, delay, equal, failsWith, failureOf, get, ok } from '../check.mjs';
import { prefixed, recorder, streamOf, textOf, until, upperCase } from '../check.mjs';

const ownWords = () => streamOf(WORDS, { Class: own.ReadableStream });

const casesFor = ({ WritableStream, TransformStream, ReadableStream }) => ({
  async 'writes, closes and unlocks'() {
    const sink = recorder(WritableStream);
    const piping = ownWords().pipeTo(sink.stream);
    ok(sink.stream.locked, 'locked');
    await piping;
    equal([sink.chunks, sink.ends, sink.stream.locked], [WORDS, ['close'], false]);
  },
  async 'pipes through a transform'() {
    const transform = upperCase(TransformStream);
    ok(ownWords().pipeThrough(transform) === transform.readable, 'its readable');
    equal(await textOf(transform.readable), TEXT.toUpperCase());
  },
  async 'keeps to backpressure'() {
    const source = counter(own.ReadableStream);
    let finishWrite;
    const sink = recorder(WritableStream, { highWaterMark: 3, write: () => new Promise(r => (finishWrite = r)) });
    source.stream.pipeTo(sink.stream);
    for (const pulls of [3, 4, 5]) {
      await until(() => source.pulls >= pulls);
      await delay(5);
      equal(source.pulls, pulls);
      finishWrite();
    }
  },
  async 'aborts on an error of the source, after the chunks read are written'() {
    const source = counter(own.ReadableStream);
    const sink = recorder(WritableStream, { highWaterMark: 3, write: () => delay(5) });
    const failure = failureOf(source.stream.pipeTo(sink.stream));
    await until(() => source.pulls >= 3);
    source.controller.error('broken');
    equal([await failure, sink.ends, sink.chunks.length], ['broken', ['abort: broken'], source.pulls]);
  },
  async 'cancels on a failed write'() {
    const source = counter(own.ReadableStream);
    const sink = recorder(WritableStream, { write: () => Promise.reject('full') });
    equal([await failureOf(source.stream.pipeTo(sink.stream)), source.cancels], ['full', ['full']]);
  },
  async 'fails if the last write fails, or the close'() {
    const last = recorder(WritableStream, { highWaterMark: 9, write: word => word === WORDS[2] && Promise.reject(1) });
    equal(await failureOf(ownWords().pipeTo(last.stream)), 1);
    equal(await failureOf(ownWords().pipeTo(new WritableStream({ close: () => Promise.reject(2) }))), 2);
  },
  async 'cancels when an idle destination errors'() {
    const source = counter(own.ReadableStream);
    const sink = recorder(WritableStream, { highWaterMark: 0 });
    const failure = failureOf(source.stream.pipeTo(sink.stream));
    await delay(0);
    sink.controller.error('gone');
    equal([await failure, source.cancels, source.pulls], ['gone', ['gone'], 0]);
  },
  async 'cancels when the far side of a transform is cancelled'() {
    const source = counter(own.ReadableStream);
    const reader = source.stream.pipeThrough(new TransformStream()).getReader();
    await reader.read();
    await reader.cancel('why');
    await until(() => source.cancels.length);
    equal(source.cancels, ['why']);
  },
  async 'refuses a destination that is closed or closing'() {
    for (const wait of [closing => closing, () => {}]) {
      const source = counter(own.ReadableStream);
      const destination = new WritableStream({ close: () => delay(5) });
      await wait(destination.close());
      ok((await failureOf(source.stream.pipeTo(destination))) === source.cancels[0], 'cancelled with the error');
    }
  },
  async 'stops on a signal, and heeds the prevent options'() {
    for (const prevent of [false, true]) {
      const controller = new AbortController();
      const source = counter(own.ReadableStream);
      const sink = recorder(WritableStream, { write: number => number === 2 && controller.abort('stop') });
      const options = { signal: controller.signal, preventAbort: prevent, preventCancel: prevent };
      equal(await failureOf(source.stream.pipeTo(sink.stream, options)), 'stop');
      equal([sink.ends, source.cancels], prevent ? [[], []] : [['abort: stop'], ['stop']]);
      equal([sink.chunks.length, sink.stream.locked, source.stream.locked], [source.pulls, false, false]);
    }
  },
  async 'leaves the destination open with preventClose'() {
    const sink = recorder(WritableStream);
    await ownWords().pipeTo(sink.stream, { preventClose: true });
    await ownWords().pipeTo(sink.stream);
    equal([sink.chunks, sink.ends], [[...WORDS, ...WORDS], ['close']]);
  },
  async 'refuses a locked destination and fakes, and stays unlocked'() {
    const real = new WritableStream();
    const locked = new WritableStream();
    locked.getWriter();
    class Fake {
      get locked() {
        return false;
      }
      getWriter = () => real.getWriter();
    }
    Fake.prototype[Symbol.toStringTag] = 'WritableStream';
    const source = ownWords();
    for (const writable of [locked, new Fake(), Object.create(WritableStream.prototype), new ReadableStream()]) {
      await failsWith('TypeError', source.pipeTo(writable));
      await failsWith('TypeError', () => source.pipeThrough({ writable, readable: new ReadableStream() }));
    }
    const readable = Object.create(ReadableStream.prototype);
    await failsWith('TypeError', () => source.pipeThrough({ writable: real, readable }));
    equal([source.locked, real.locked], [false, false]);
  },
  async 'from() takes a stream, or anything with its getReader()'() {
    equal(await chunksOf(own.ReadableStream.from(streamOf(WORDS, { Class: ReadableStream }))), WORDS);
    const source = counter(ReadableStream);
    await own.ReadableStream.from({ getReader: () => source.stream.getReader() }).cancel('why');
    equal([source.cancels, source.stream.locked], [['why'], false]);
  },
});

export default {
  ...prefixed('the host', casesFor(globalThis)),
  ...prefixed('another copy', casesFor(otherCopy)),
  async "a fetched body goes through the ponyfill and the host's codecs"() {
    const stream = own.ReadableStream.from((await get('/words')).body).pipeThrough(new CompressionStream('gzip'));
    equal(await textOf(stream.pipeThrough(new DecompressionStream('gzip'))), TEXT);
  },
};
