// Twelve things that ordinary pages do with streams.

import { TEXT, WORDS, chunksOf, encode, equal, failureOf, get, iterate, joinText, ok } from '../check.mjs';
import { recorder, textByBYOB, textOf, upperCase, wordStream } from '../check.mjs';

const body = async () => (await get('/words')).body;

export default {
  'a fetched body is a ReadableStream': async () => ok((await body()) instanceof ReadableStream, 'instanceof'),
  'iterate over a fetched body': async () => equal(joinText(await iterate(await body())), TEXT),
  'pipe a fetched body through a TransformStream': async () =>
    equal(await textOf((await body()).pipeThrough(upperCase())), TEXT.toUpperCase()),
  async 'pipe a fetched body to a WritableStream'() {
    const sink = recorder();
    await (await body()).pipeTo(sink.stream);
    equal([joinText(sink.chunks), sink.ends], [TEXT, ['close']]);
  },
  'read a fetched body into a buffer': async () =>
    equal(await textByBYOB((await body()).getReader({ mode: 'byob' })), TEXT),
  'make a Response of a stream': async () => equal(await new Response(wordStream()).text(), TEXT),
  'decode a stream': async () => equal(await chunksOf(wordStream().pipeThrough(new TextDecoderStream())), WORDS),
  async 'compress and decompress a stream'() {
    const compressed = wordStream().pipeThrough(new CompressionStream('gzip'));
    equal(await textOf(compressed.pipeThrough(new DecompressionStream('gzip'))), TEXT);
  },
  'iterate over a Blob': async () => equal(joinText(await iterate(new Blob(WORDS).stream())), TEXT),
  'make a byte stream': async () =>
    equal(await textByBYOB(wordStream({ type: 'bytes' }).getReader({ mode: 'byob' })), TEXT),
  async 'make a stream of a generator'() {
    async function* words() {
      for (const word of WORDS) yield encode(word);
    }
    equal(await new Response(ReadableStream.from(words())).text(), TEXT);
  },
  async 'stop a download with a signal'() {
    const controller = new AbortController();
    const sink = recorder(WritableStream, { write: () => controller.abort('enough') });
    const piping = (await get('/endless')).body.pipeTo(sink.stream, { signal: controller.signal });
    equal([await failureOf(piping), sink.ends], ['enough', ['abort: enough']]);
  },
};
