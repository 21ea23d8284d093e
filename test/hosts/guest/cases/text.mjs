// TextEncoderStream and TextDecoderStream, whoever provides them.

import { chunksOf, equal, failsWith, ok, streamOf } from '../check.mjs';

const decoded = (chunks, ...options) =>
  chunksOf(streamOf(chunks.map(bytes => new Uint8Array(bytes))).pipeThrough(new TextDecoderStream(...options)));
const encoded = async chunks =>
  (await chunksOf(streamOf(chunks).pipeThrough(new TextEncoderStream()))).map(bytes => [...bytes]);

export default {
  'a character split between chunks is decoded whole': async () =>
    equal(await decoded([[0x61, 0xe2], [0x82], [0xac]]), ['a', '€']),
  'an unfinished character becomes U+FFFD': async () => equal(await decoded([[0xe2]]), ['\ufffd']),
  'a fatal decoder fails on an unfinished character': () =>
    failsWith('TypeError', decoded([[0xe2]], 'utf-8', { fatal: true })),
  'a decoder refuses a chunk that is not bytes': () =>
    failsWith('TypeError', chunksOf(streamOf(['text']).pipeThrough(new TextDecoderStream()))),
  'an unknown encoding is refused': () => failsWith('RangeError', () => new TextDecoderStream('none')),
  'a surrogate pair split between chunks is encoded whole': async () =>
    equal(await encoded(['\ud83d', '', '\ude00']), [[0xf0, 0x9f, 0x98, 0x80]]),
  'half a pair at the end becomes U+FFFD': async () => equal(await encoded(['a\ud83d']), [[0x61], [0xef, 0xbf, 0xbd]]),
  'other values are encoded as strings': async () => equal(await encoded([1, { toString: () => '2' }]), [[49], [50]]),
  'the attributes are there'() {
    const decoder = new TextDecoderStream('utf-16le', { ignoreBOM: true });
    equal([decoder.encoding, decoder.fatal, decoder.ignoreBOM], ['utf-16le', false, true]);
    equal([new TextEncoderStream().encoding, TextEncoderStream.name], ['utf-8', 'TextEncoderStream']);
    ok(decoder.readable instanceof ReadableStream && decoder.writable instanceof WritableStream, 'sides');
  },
};
