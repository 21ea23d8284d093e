// What a client does with the application of app.mjs, whichever libraries stand between them.

import {
  encode,
  equal,
  failsWith,
  failureOf,
  joinText,
  iterate,
  ok,
  recorder,
  TEXT,
  textOf,
  until,
  upperCase,
  wordStream,
} from '../../hosts/guest/check.mjs';

let lastId = 0;

/** `send(route, init)` fetches from the application. */
export function exchanges(send) {
  const text = async (route, init) => (await send(route, init)).text();
  const post = (route, body, init) => text(route, { method: 'POST', body, duplex: 'half', ...init });

  async function startFeed(init) {
    const id = ++lastId;
    const response = await send(`feed?${id}`, init);
    return { id, response };
  }

  async function readFeed(init) {
    const { id, response } = await startFeed(init);
    const reader = response.body.getReader();
    ok((await reader.read()).value.length > 0, 'the first chunk has bytes');
    return { id, reader };
  }

  async function drain(reader) {
    while (!(await reader.read()).done);
  }

  return {
    async 'download: as text'() {
      equal(await text('words'), TEXT);
    },
    async 'download: a byte stream'() {
      equal(await text('bytes'), TEXT);
    },
    async 'download: by iterating'() {
      equal(joinText(await iterate((await send('words')).body)), TEXT);
    },
    async 'download: through transforms into a sink'() {
      const response = await send('words');
      const sink = recorder();
      const piped = response.body.pipeThrough(new TextDecoderStream()).pipeThrough(upperCase()).pipeTo(sink.stream);
      ok(response.bodyUsed, 'the body is used at once');
      await piped;
      equal([joinText(sink.chunks), sink.ends], [TEXT.toUpperCase(), ['close']]);
    },
    async 'download: into another response'() {
      const response = await send('words');
      equal(await new response.constructor(response.body.pipeThrough(new TransformStream())).text(), TEXT);
    },
    async 'clone: of a response'() {
      const response = await send('words');
      const copy = response.clone();
      equal(await Promise.all([response.text(), textOf(copy.body)]), [TEXT, TEXT]);
    },
    async 'clone: outlives its cancelled twin'() {
      const response = await send('words');
      const cancelled = response.clone().body.cancel();
      equal(await response.text(), TEXT);
      await cancelled;
    },
    async 'cancel: before any read'() {
      const { response } = await startFeed();
      await response.body.cancel();
      ok(response.bodyUsed, 'the body is used');
    },
    async 'cancel: during a read'() {
      const { reader } = await readFeed();
      const reading = drain(reader);
      await reader.cancel();
      await reading;
    },
    async 'cancel: during the read that would end the body'() {
      for (const response of [await send('words'), new (await send('words')).constructor(TEXT)]) {
        const reader = response.body.getReader();
        const reading = drain(reader);
        await reader.cancel();
        await reading;
      }
    },
    async 'cancel: by leaving a loop over a transform'(progress) {
      const { response } = await startFeed();
      for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
        equal(chunk[0], '.');
        break;
      }
      await until(() => progress.isOver || !response.body.locked);
    },
    async 'cancel: reaches the source'(progress) {
      const { id, reader } = await readFeed();
      await reader.cancel();
      await until(async () => progress.isOver || (await text(`cancelled?${id}`)) === 'true');
    },
    async 'abort: during a read'() {
      const controller = new AbortController();
      const { reader } = await readFeed({ signal: controller.signal });
      const reading = drain(reader);
      controller.abort();
      await failsWith('AbortError', reading);
    },
    async 'abort: a pipe'() {
      const controller = new AbortController();
      const { response } = await startFeed();
      const sink = recorder(WritableStream, { write: () => controller.abort('enough') });
      equal(await failureOf(response.body.pipeTo(sink.stream, { signal: controller.signal })), 'enough');
      equal(sink.ends, ['abort: enough']);
    },
    async 'error: in the middle of a download'() {
      const { id, reader } = await readFeed();
      await Promise.all([failureOf(drain(reader)), text(`fail?${id}`)]);
    },
    async 'upload: a stream'() {
      equal(await post('shout', wordStream()), TEXT.toUpperCase());
    },
    async 'upload: a byte stream'() {
      equal(await post('shout', wordStream({ type: 'bytes' })), TEXT.toUpperCase());
    },
    async 'upload: a download'() {
      equal(await post('shout', (await send('words')).body), TEXT.toUpperCase());
    },
    async 'upload: cloned by the server'() {
      equal(await post('twice', wordStream()), `${TEXT}|${TEXT}`);
    },
    async 'upload: aborted'() {
      const controller = new AbortController();
      const body = new ReadableStream({
        start: source => source.enqueue(encode(TEXT)),
        pull(source) {
          controller.abort();
          source.close();
        },
      });
      await failsWith('AbortError', post('shout', body, { signal: controller.signal }));
    },
    async 'upload: failing in the middle'() {
      const body = new ReadableStream({
        start: source => source.enqueue(encode(TEXT)),
        pull: source => source.error(new Error('The source failed')),
      });
      // A server that is handed the stream itself sees the error, and answers.
      const status = await send('shout', { method: 'POST', body, duplex: 'half' }).then(
        async response => (await response.text(), response.status),
        () => 500,
      );
      equal(status, 500);
    },
  };
}
