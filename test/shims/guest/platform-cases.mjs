// Streams that come from the platform, and go to it.

import { TEXT, WORDS, encode, equal, failureOf, iterate, joinText, ok, recorder } from '../../hosts/guest/check.mjs';
import { nextMessage, prefixed, textByBYOB, textOf, upperCase, wordStream } from '../../hosts/guest/check.mjs';

export function platformCases({ streams, extensions, toPlatform, fromPlatform, origin, addsTransfer }) {
  const { ReadableStream, WritableStream, TransformStream } = streams;
  const words = type => wordStream({ Class: ReadableStream, type });
  const respondWith = stream => new Response(toPlatform(stream));

  function readingCases(make) {
    const open = async () => fromPlatform(await make());
    return {
      'is a ReadableStream': async () => ok((await open()) instanceof ReadableStream, 'instanceof'),
      'is iterated': async () => equal(joinText(await iterate(await open())), TEXT),
      'is read into a buffer': async () => equal(await textByBYOB((await open()).getReader({ mode: 'byob' })), TEXT),
      'is teed': async () => equal(await Promise.all((await open()).tee().map(textOf)), [TEXT, TEXT]),
      async 'is piped to an async sink'() {
        const sink = recorder(WritableStream, { async write() {} });
        await (await open()).pipeTo(sink.stream);
        equal([joinText(sink.chunks), sink.ends], [TEXT, ['close']]);
      },
      async 'is decoded and transformed'() {
        const decoded = (await open()).pipeThrough(new streams.TextDecoderStream());
        equal(await textOf(decoded.pipeThrough(upperCase(TransformStream))), TEXT.toUpperCase());
      },
      async 'goes through an operator into a Response'() {
        const mapped = extensions.map(async chunk => chunk)(await make());
        equal(await new Response(mapped).text(), TEXT);
      },
    };
  }

  const transferCases = {
    async 'a stream is transferred through a port'() {
      const { port1, port2 } = new MessageChannel();
      const stream = words();
      port1.postMessage({ stream }, [stream]);
      equal(await textOf((await nextMessage(port2)).data.stream), TEXT);
      port1.close();
    },
  };

  return {
    ...(addsTransfer && globalThis.MessageChannel && transferCases),
    ...prefixed(
      'a fetched body',
      readingCases(async () => (await fetch(`${origin}/words`)).body),
    ),
    ...prefixed(
      "a Response's body",
      readingCases(() => new Response(TEXT).body),
    ),
    ...prefixed(
      "a Blob's stream",
      readingCases(() => new Blob(WORDS).stream()),
    ),
    'a Response takes a stream': async () => equal(await respondWith(words()).text(), TEXT),
    'a Response takes a byte stream': async () => equal(await respondWith(words('bytes')).text(), TEXT),
    async "a Response takes a transform's readable, and is cloned"() {
      const response = respondWith(words().pipeThrough(new TransformStream({ async flush() {} })));
      equal(await Promise.all([response.clone().text(), response.text()]), [TEXT, TEXT]);
    },
    async 'a Response takes a branch of a byte stream that closes while it is read'() {
      const left = WORDS.map(encode);
      const pull = controller => (left.length > 0 ? controller.enqueue(left.shift()) : controller.close());
      const [branch] = new ReadableStream({ type: 'bytes', pull }).tee();
      equal(await respondWith(branch).text(), TEXT);
    },
    async 'a partly read body is used, and gives no text'() {
      const response = respondWith(words());
      const reader = response.body.getReader();
      await reader.read();
      reader.releaseLock();
      ok(response.bodyUsed, 'bodyUsed');
      await failureOf(() => response.text());
    },
    async 'a stream is compressed and decompressed'() {
      const compressed = words().pipeThrough(fromPlatform(new CompressionStream('gzip')));
      equal(await textOf(compressed.pipeThrough(fromPlatform(new DecompressionStream('gzip')))), TEXT);
    },
    async 'a signal stops a download'() {
      const controller = new AbortController();
      const sink = recorder(WritableStream, { write: () => controller.abort('enough') });
      const body = fromPlatform((await fetch(`${origin}/endless`)).body);
      equal(await failureOf(body.pipeTo(sink.stream, { signal: controller.signal })), 'enough');
      equal(sink.ends, ['abort: enough']);
    },
  };
}
