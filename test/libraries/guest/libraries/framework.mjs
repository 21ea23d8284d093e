// What a framework takes hold of as it starts, which may be long before it loads a polyfill.

import {
  equal,
  joinText,
  recorder,
  TEXT,
  textOf,
  upperCase,
  WORDS,
  wordStream,
  encode,
} from '../../../hosts/guest/check.mjs';

class Reply extends Response {}
class Query extends Request {}
class Shout extends TransformStream {
  constructor() {
    super({ transform: (chunk, controller) => controller.enqueue(encode(joinText([chunk]).toUpperCase())) });
  }
}
const { ReadableStream: SavedReadable, WritableStream: SavedWritable, structuredClone: savedClone } = globalThis;
const { getReader } = ReadableStream.prototype;

export function open() {
  const early = { stream: wordStream(), response: new Response(wordStream()), transform: upperCase() };
  const cases = {
    async 'a subclass of Response takes a stream'() {
      const reply = new Reply(wordStream());
      const copy = reply.clone();
      equal([reply instanceof Response, reply.body instanceof ReadableStream], [true, true]);
      equal(await Promise.all([reply.text(), textOf(copy.body)]), [TEXT, TEXT]);
    },
    async 'a subclass of Request gives one'() {
      const query = new Query('http://127.0.0.1/', { method: 'POST', body: wordStream(), duplex: 'half' });
      equal(await textOf(query.body.pipeThrough(upperCase())), TEXT.toUpperCase());
    },
    async 'a subclass of TransformStream stands in a chain'() {
      equal(await new Response(wordStream().pipeThrough(new Shout())).text(), TEXT.toUpperCase());
    },
    async 'saved classes pipe to and from the global ones'() {
      const sink = recorder(SavedWritable);
      await wordStream({ Class: SavedReadable }).pipeThrough(upperCase()).pipeTo(sink.stream);
      equal([joinText(sink.chunks), sink.ends], [TEXT.toUpperCase(), ['close']]);
    },
    async 'a saved class and its getReader() accept a stream'() {
      const stream = wordStream();
      equal(stream instanceof SavedReadable, true);
      equal(joinText([(await getReader.call(stream).read()).value]), WORDS[0]);
      equal(stream.locked, true);
    },
    async 'a saved structuredClone() transfers a stream'() {
      const stream = wordStream();
      equal(await textOf(savedClone(stream, { transfer: [stream] })), TEXT);
    },
    async 'streams made early meet those made late'() {
      equal(await new Response(early.stream).text(), TEXT);
      equal(await textOf(early.response.body.pipeThrough(upperCase())), TEXT.toUpperCase());
      equal(await textOf(wordStream().pipeThrough(early.transform)), TEXT.toUpperCase());
    },
  };
  return { cases };
}
