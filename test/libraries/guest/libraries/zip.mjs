import {
  encode,
  equal,
  failureOf,
  joinText,
  ok,
  recorder,
  streamOf,
  TEXT,
  wordStream,
} from '../../../hosts/guest/check.mjs';
// By its path, which a browser can follow too.
import * as zip from '../../node_modules/@zip.js/zip.js/index.js';

const LONG = TEXT.repeat(20_000);
const failure = new Error('The stream failed');

async function archive(files, options) {
  const { readable, writable } = new TransformStream();
  const blob = new Response(readable).blob();
  const writer = new zip.ZipWriter(writable, options);
  for (const [name, source] of Object.entries(files)) await writer.add(name, source);
  await writer.close();
  return blob;
}

const entriesOf = blob => new zip.ZipReader(new zip.BlobReader(blob)).getEntries();
const longEntry = async () => (await entriesOf(await archive({ long: new Blob([LONG]).stream() })))[0];

async function roundTrip(options) {
  const files = { words: wordStream(), blob: new Blob([LONG]).stream(), body: new Response(TEXT).body };
  const entries = await entriesOf(await archive(files, options));
  const texts = await Promise.all(
    entries.map(entry => entry.getData(new zip.TextWriter(), { ...options, checkSignature: true })),
  );
  equal(texts, [TEXT, LONG, TEXT]);
}

const cases = {
  'round trip: with the compression of the host': () => roundTrip({}),
  'round trip: with its own compression': () => roundTrip({ useCompressionStream: false }),
  'round trip: encrypted': () => roundTrip({ password: 'secret' }),
  async 'round trip: in workers, where there are any'() {
    await roundTrip({ useWebWorkers: true });
  },
  async 'round trip: as transform streams'() {
    const zipped = wordStream().pipeThrough(new zip.ZipWriterStream().transform('words'));
    const texts = {};
    for await (const { filename, readable } of zipped.pipeThrough(new zip.ZipReaderStream())) {
      texts[filename] = await new Response(readable).text();
    }
    equal(texts, { words: TEXT });
  },
  async 'extracting: into a sink'() {
    const sink = recorder();
    await (await longEntry()).getData(sink.stream);
    ok(joinText(sink.chunks) === LONG, 'the sink got the file');
    equal(sink.ends, ['close']);
  },
  async 'extracting: cancelled during a read'() {
    const { readable, writable } = new TransformStream();
    const extracted = failureOf((await longEntry()).getData(writable));
    const reader = readable.getReader();
    const reading = reader.read();
    await reader.cancel(failure);
    ok((await reading).done, 'the read ended');
    ok(await extracted, 'extracting failed');
  },
  async 'extracting: aborted'() {
    const controller = new AbortController();
    const sink = recorder(WritableStream, { write: () => controller.abort(failure) });
    const error = await failureOf((await longEntry()).getData(sink.stream, { signal: controller.signal }));
    equal(error.message, failure.message);
  },
  async 'adding: a source that fails in the middle'() {
    const failing = new TransformStream({ flush: controller => controller.error(failure) });
    const writer = new zip.ZipWriter(recorder().stream);
    const error = await failureOf(writer.add('failing', streamOf([encode(LONG)]).pipeThrough(failing)));
    equal(error.message, failure.message);
  },
};

export function open() {
  zip.configure({ useWebWorkers: false, chunkSize: 16_384 });
  return { cases, close: zip.terminateWorkers };
}
