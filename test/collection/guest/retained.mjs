// A stream must go on working when no program holds it, and only something else does.

import { TEXT, WORDS, decode, encode, equal, failureOf, joinText, prefixed, textOf } from '../../hosts/guest/check.mjs';
import { collect } from './collect.mjs';
import { operatorsOf } from './operators.mjs';

async function readAll(reader, view = () => undefined) {
  let text = '';
  for (let result; !(result = await reader.read(view())).done;) text += decode(result.value);
  return text;
}

/** Each is given a stream, of which it keeps only what its name says, and gives the stream's text. */
function holdersOf({ streams, toPlatform, fromPlatform }) {
  const { TransformStream, WritableStream } = streams;
  const afterCollection = (holder, use) => collect().then(() => use(holder));
  const later = (hold, use) => make => afterCollection(hold(make()), use);
  const respond = stream => new Response(toPlatform(stream));
  return {
    'a reader': later(stream => stream.getReader(), readAll),
    'a branch': later(stream => stream.tee()[1], textOf),
    "a transform's readable": later(stream => stream.pipeThrough(new TransformStream({ cancel() {} })), textOf),
    'a Response': later(respond, response => response.text()),
    "a Response's body": later(respond, response => textOf(response.body)),
    "a Response's clone": later(
      stream => respond(stream).clone(),
      response => response.text(),
    ),
    'the platform, reading a Response': make => respond(make()).text(),
    'the platform, compressing'(make) {
      const compressed = make().pipeThrough(fromPlatform(new CompressionStream('gzip')));
      return respond(compressed.pipeThrough(fromPlatform(new DecompressionStream('gzip')))).text();
    },
    'a pipe'(make) {
      const chunks = [];
      const sink = { write: chunk => (chunks.push(chunk), collect()) };
      return make()
        .pipeTo(new WritableStream(sink))
        .then(() => joinText(chunks));
    },
  };
}

/** Each gives its words with a collection before every one, and never sees its stream. */
function sourcesOf({ ReadableStream }) {
  async function push(controller) {
    for (const word of WORDS) await collect().then(() => controller.enqueue(encode(word)));
    await collect();
    controller.close();
    controller.byobRequest?.respond(0);
  }
  function pulling() {
    const left = [...WORDS];
    const next = controller => (left.length > 0 ? controller.enqueue(encode(left.shift())) : controller.close());
    return { pull: controller => collect().then(() => next(controller)) };
  }
  const pushed = type => new ReadableStream({ type, start: controller => void push(controller) });
  return {
    pushed,
    kinds: {
      'a pushed stream': () => pushed(),
      'a pushed byte stream': () => pushed('bytes'),
      'a pulled stream': () => new ReadableStream(pulling(), { highWaterMark: 0 }),
    },
  };
}

function otherCases({ streams, toPlatform, fromPlatform, origin }, pushed) {
  const { ReadableStream, WritableStream, TransformStream } = streams;
  const slowSink = chunks => new WritableStream({ write: chunk => (chunks.push(chunk), collect()) });
  return {
    async 'a byte stream, held by a BYOB reader'() {
      equal(await readAll(pushed('bytes').getReader({ mode: 'byob' }), () => new Uint8Array(3)), TEXT);
    },
    async 'a stream, held by an iterator'() {
      const iterator = pushed().values();
      equal(await readAll({ read: () => iterator.next() }), TEXT);
    },
    async 'a stream, held by its controller and its closed promise'() {
      let controller;
      const { closed } = new ReadableStream({ start: given => void (controller = given) }).getReader();
      await collect();
      controller.error('broken');
      equal(await failureOf(closed), 'broken');
    },
    async 'a stream, held by its controller alone'() {
      let controller;
      new ReadableStream({ start: given => void (controller = given) }, { highWaterMark: 3 });
      await collect();
      controller.enqueue(1);
      equal(controller.desiredSize, 2);
      controller.close();
    },
    async "a source's cancel(), held by a Response"() {
      const reasons = [];
      const response = new Response(toPlatform(new ReadableStream({ cancel: reason => void reasons.push(reason) })));
      await collect();
      await response.body.cancel('why');
      equal(reasons, ['why']);
    },
    async 'a writable, held by a writer'() {
      const chunks = [];
      const writer = slowSink(chunks).getWriter();
      await collect();
      await Promise.all([...WORDS.map(word => writer.write(word)), writer.close(), writer.closed]);
      equal(chunks, WORDS);
    },
    async 'a writable, held by a pipe from a fetched body'() {
      const chunks = [];
      await (await fetch(`${origin}/words`)).body.pipeTo(toPlatform(slowSink(chunks)));
      equal(joinText(chunks), TEXT);
    },
    async 'a fetched body, held by a transform'() {
      const transform = (chunk, controller) => collect().then(() => controller.enqueue(chunk));
      const output = fromPlatform((await fetch(`${origin}/words`)).body).pipeThrough(
        new TransformStream({ transform }),
      );
      equal(await textOf(output), TEXT);
    },
    async 'a transform, held by a writer and a Response'() {
      const { writer, response } = (({ readable, writable }) => ({
        writer: writable.getWriter(),
        response: new Response(toPlatform(readable)),
      }))(new TransformStream());
      const text = response.text();
      for (const word of WORDS) await collect().then(() => writer.write(encode(word)));
      await writer.close();
      equal(await text, TEXT);
    },
  };
}

export function retainedCases(context) {
  const { pushed, kinds } = sourcesOf(context.streams);
  const cases = otherCases(context, pushed);
  for (const [kind, make] of Object.entries(kinds)) {
    for (const [holder, read] of Object.entries(holdersOf(context))) {
      cases[`${kind}, held by ${holder}`] = async () => equal(await read(make), TEXT);
    }
  }

  const { map, merge, broadcast } = context.extensions;
  const outputs = {
    map: () => map(chunk => chunk)(pushed()),
    merge: () => merge(pushed()),
    broadcast: () => broadcast(pushed(), { branches: 1 })[0],
    'a generator': () => operatorsOf(context.extensions)['a generator'](pushed)[0],
  };
  for (const [name, make] of Object.entries(outputs)) {
    cases[`the output of ${name}, held by the platform`] = async () =>
      equal(await new Response(context.toPlatform(make())).text(), TEXT);
  }
  return prefixed('still works', cases);
}
