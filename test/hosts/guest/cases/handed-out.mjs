// Every stream that the platform hands out can do everything that one made from the globals can.

import { TEXT, WORDS, equal, failsWith, get, iterate, joinText, ok, recorder, streamOf } from '../check.mjs';
import { delay, server, textByBYOB, textOf, until, upperCase, wordStream } from '../check.mjs';

const BYTE_STREAMS = {
  'a fetched body': async () => (await get('/words')).body,
  "a Response's body": () => new Response(TEXT).body,
  // Firefox gives a Request no body.
  "a Request's body": () => new Request(server.origin, { method: 'POST', body: TEXT }).body ?? new Response(TEXT).body,
  "a clone's body": async () => (await get('/words')).clone().body,
  "a Blob's stream": () => new Blob(WORDS).stream(),
  "a branch of a Blob's stream": () => new Blob(WORDS).stream().tee()[1],
};
const STREAMS = {
  ...BYTE_STREAMS,
  "a TextEncoderStream's readable": () => streamOf(WORDS).pipeThrough(new TextEncoderStream()),
};

const USES = {
  async 'is a ReadableStream, with readers of the global classes'(stream) {
    ok(stream instanceof ReadableStream, 'the stream is an instance');
    for (const reader of [() => stream.getReader(), () => new ReadableStreamDefaultReader(stream)]) {
      const held = reader();
      ok(held instanceof ReadableStreamDefaultReader && stream.locked, 'the reader is an instance, and locks');
      held.releaseLock();
    }
    equal(await textOf(stream), TEXT);
  },
  async iterates(stream) {
    equal([joinText(await iterate(stream)), stream.locked], [TEXT, false]);
  },
  async 'pipes through and to streams made from the globals'(stream) {
    const sink = recorder();
    const piping = stream.pipeThrough(upperCase()).pipeTo(sink.stream);
    ok(stream.locked, 'locked by the pipe');
    await piping;
    equal(joinText(sink.chunks), TEXT.toUpperCase());
  },
  async 'refuses to iterate or pipe while locked'(stream) {
    const reader = stream.getReader();
    await failsWith('TypeError', () => stream.values());
    await failsWith('TypeError', () => stream.pipeThrough(upperCase()));
    await failsWith('TypeError', stream.pipeTo(recorder().stream));
    reader.releaseLock();
    equal(await textOf(stream), TEXT);
  },
  'is taken by from()': async stream => equal(await textOf(ReadableStream.from(stream)), TEXT),
  'is taken by Response': async stream => equal(await new Response(stream).text(), TEXT),
};
const BYTE_USES = {
  'gives a BYOB reader': async stream => equal(await textByBYOB(stream.getReader({ mode: 'byob' })), TEXT),
  async 'can change readers part way'(stream) {
    const reader = new ReadableStreamBYOBReader(stream);
    const { value } = await reader.read(new Uint8Array(2));
    reader.releaseLock();
    equal(joinText([value]) + (await textOf(stream)), TEXT);
  },
};

const crossed = (streams, uses) =>
  Object.entries(streams).flatMap(([what, make]) =>
    Object.entries(uses).map(([how, use]) => [`${what} ${how}`, async () => use(await make())]),
  );

export default {
  ...Object.fromEntries([...crossed(STREAMS, USES), ...crossed(BYTE_STREAMS, BYTE_USES)]),

  async 'a body is the same stream each time, and is used once read'() {
    const response = await get('/words');
    ok(response.body === response.body && !response.bodyUsed, 'same and unused');
    await iterate(response.body);
    ok(response.bodyUsed, 'used');
    await failsWith('TypeError', () => response.text());
  },
  async 'a body whose BYOB reader read nothing is still whole'() {
    const response = await get('/words');
    response.body.getReader({ mode: 'byob' }).releaseLock();
    equal(await response.text(), TEXT);
  },
  async 'a body that an iterator let go of unread is still whole'() {
    const response = await get('/words');
    await response.body.values({ preventCancel: true }).return();
    await delay(0);
    equal(await response.text(), TEXT);
  },
  async 'a body that is being iterated or piped cannot be consumed'() {
    for (const lock of [body => body.values(), body => body.pipeThrough(upperCase())]) {
      const response = await get('/words');
      lock(response.body);
      await failsWith('TypeError', () => response.text());
    }
  },
  async 'a body can be read on after a loop that keeps it'() {
    const { body } = await get('/words');
    let first;
    for await (first of body.values({ preventCancel: true })) break;
    equal(joinText([first]) + (await textOf(body)), TEXT);
  },
  async 'leaving a loop cancels the source of a body'() {
    let isCancelled = false;
    const { body } = new Response(
      new ReadableStream({ pull: c => c.enqueue(new Uint8Array(1)), cancel: () => void (isCancelled = true) }),
    );
    for await (const chunk of body) if (chunk.length) break;
    await until(() => isCancelled);
  },
  async 'aborting a fetch fails the loop over its body'() {
    const controller = new AbortController();
    const { body } = await get('/endless', { signal: controller.signal });
    await failsWith('AbortError', async () => {
      for await (const chunk of body) if (chunk.length) controller.abort();
    });
  },
  async "a TextDecoderStream's writable is a WritableStream, with writers of the global class"() {
    const { writable, readable } = new TextDecoderStream();
    const writer = new WritableStreamDefaultWriter(writable);
    ok(writable instanceof WritableStream && writer instanceof WritableStreamDefaultWriter, 'instances');
    writer.releaseLock();
    equal((await Promise.all([textOf(readable), wordStream().pipeTo(writable)]))[0], TEXT);
  },
};
