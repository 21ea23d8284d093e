import { WORDS, chunksOf, delay, equal, recorder, streamOf, until, upperCase } from '../../../hosts/guest/check.mjs';
import { carry } from '../carry.mjs';
import { fromNative, receiveStream, sendStream, toNative } from '../../../../dist/interop.mjs';
import { createProxy, pipeTo, tee } from '../../../../dist/platform.mjs';
import * as own from '../../../../dist/ponyfill.mjs';

const COUNT = 40;

/** A page cannot ask for a collection, so it makes garbage. The engine's stack may keep a few by chance. */
const collects = use => async () => {
  const references = [];
  const watch = stream => (references.push(new WeakRef(stream)), stream);
  for (let count = 0; count < COUNT; count++) await use(watch);
  await until(async () => {
    globalThis.garbage = Array.from({ length: 200_000 }, () => ({}));
    await delay(20);
    return references.filter(reference => reference.deref()).length < COUNT / 4;
  });
};

export default {
  async 'what only a port still reads or writes is not lost'() {
    const sink = recorder();
    const sent = [streamOf(WORDS), upperCase(), sink.stream];
    delete sink.stream;
    const [input, transform, output] = await carry(sent, sent);
    sent.length = 0;
    await collects(watch => watch({}))();
    await input.pipeThrough(transform).pipeTo(output);
    await until(() => sink.ends.length);
    equal(sink.chunks.join(''), 'ONE TWO THREE');
  },
  'finished transfers': collects(async watch => {
    const sink = recorder();
    const sent = [streamOf(WORDS), upperCase(), new WritableStream({ close: () => void sink.ends.push('close') })];
    const [input, transform, output] = (await carry(sent.map(watch), sent)).map(watch);
    await input
      .pipeThrough({ readable: watch(transform.readable), writable: watch(transform.writable) })
      .pipeTo(output);
    await until(() => sink.ends.length);
  }),
  'cancelled transfers': collects(async watch => watch(await carry(watch(new ReadableStream()))).cancel()),
  'toNative and fromNative': collects(async watch => {
    await watch(toNative(streamOf(WORDS, { Class: own.ReadableStream }))).pipeTo(
      watch(toNative(new own.WritableStream())),
    );
    await fromNative(watch(streamOf(WORDS))).pipeTo(fromNative(watch(new WritableStream())));
    watch(toNative(new own.ReadableStream()));
  }),
  'sendStream and receiveStream': collects(async watch => {
    const { port1, port2 } = new MessageChannel();
    const received = watch(toNative(watch(receiveStream(port2))));
    await Promise.all([sendStream(watch(streamOf(WORDS)), port1), chunksOf(received)]);
  }),
  'millrace/platform': collects(async watch => {
    const [first, second] = tee(watch(streamOf(WORDS))).map(watch);
    await Promise.all([pipeTo(first, new own.WritableStream()), chunksOf(createProxy(second))]);
    tee(watch(new ReadableStream())).map(watch);
  }),
};
