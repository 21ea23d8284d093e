// Streams that a program has let go of must be collected, with their sources and sinks.

import { chunksOf, encode, failureOf, iterate, ok, prefixed } from '../../hosts/guest/check.mjs';
import { collect } from './collect.mjs';
import { operatorUses } from './operators.mjs';

// A collector that scans the stack may keep a few objects by chance; a leak keeps them all.
const REPEATS = 10;
const MOST_COLLECTIONS = 12;

/** Makes streams, and has `watch` see them and whatever they were given. */
function fixtures({ ReadableStream, WritableStream, TransformStream }, watch) {
  const readable = source => watch(new ReadableStream(watch(source)));
  return {
    watch,
    finite: type => readable({ type, start: controller => (controller.enqueue(encode('a\n')), controller.close()) }),
    /** Gives one chunk, and stays open. */
    stalled: type => readable({ type, start: controller => controller.enqueue(encode('a\n')), cancel() {} }),
    failing: () => readable({ pull: controller => controller.error('broken') }),
    sink: () => watch(new WritableStream(watch({ write() {} }))),
    transform(transformer = {}) {
      const stream = watch(new TransformStream(watch(transformer)));
      [stream.readable, stream.writable].forEach(watch);
      return stream;
    },
  };
}

function readableUses(type) {
  return {
    untouched: ({ stalled }) => stalled(type),
    'read to its end': ({ finite }) => chunksOf(finite(type)),
    cancelled: ({ stalled }) => stalled(type).cancel(),
    locked: ({ stalled, watch }) => watch(stalled(type).getReader()).read(),
    async 'unlocked again'({ stalled, watch }) {
      const reader = watch(stalled(type).getReader());
      await reader.read();
      reader.releaseLock();
    },
    async 'with a read waiting'({ stalled }) {
      const reader = stalled(type).getReader();
      await reader.read();
      reader.read();
    },
    'teed and read': ({ finite, watch }) => Promise.all(finite(type).tee().map(watch).map(chunksOf)),
    'teed and abandoned': ({ stalled, watch }) => stalled(type).tee().map(watch)[0].getReader().read(),
    'piped to its end': ({ finite, sink }) => finite(type).pipeTo(sink()),
    'in an abandoned pipe': ({ stalled, sink }) => void stalled(type).pipeTo(sink()),
  };
}

function otherUses({ streams }) {
  const { signal } = new AbortController();
  return {
    'an errored stream': ({ failing }) => failureOf(chunksOf(failing())),
    'an iterated stream': ({ finite }) => iterate(finite()),
    'a stream from from(), read': ({ watch }) => chunksOf(watch(streams.ReadableStream.from(watch([1])))),
    'a stream from from(), untouched': ({ watch }) => watch(streams.ReadableStream.from(watch([1]))),
    'a byte stream: read into a buffer': ({ stalled, watch }) =>
      watch(stalled('bytes').getReader({ mode: 'byob' })).read(new Uint8Array(1)),
    'a writable: untouched': ({ sink }) => sink(),
    'a writable: locked': ({ sink, watch }) => watch(sink().getWriter()).write(1),
    'a writable: closed': ({ sink }) => sink().getWriter().close(),
    'a writable: aborted': ({ sink }) => sink().abort(),
    'a transform: untouched': ({ transform }) => transform(),
    'a transform: piped through': ({ finite, transform, sink }) => finite().pipeThrough(transform()).pipeTo(sink()),
    'a transform: abandoned': ({ stalled, transform }) => stalled().pipeThrough(transform()).getReader().read(),
    'a transform with cancel(): untouched': ({ transform }) => transform({ cancel() {} }),
    'a transform with cancel(): piped through': ({ finite, transform }) =>
      chunksOf(finite().pipeThrough(transform({ cancel() {} }))),
    'a transform with cancel(): cancelled': ({ transform }) => transform({ cancel() {} }).readable.cancel(),
    'a text stream': ({ finite, watch }) =>
      chunksOf(watch(finite().pipeThrough(watch(new streams.TextDecoderStream())))),
    'a failed pipe': ({ failing, sink }) => failureOf(failing().pipeTo(sink())),
    'a finished pipe whose signal lives on': ({ finite, sink }) => finite().pipeTo(sink(), { signal }),
  };
}

function platformUses({ toPlatform, fromPlatform, origin }) {
  return {
    'a Response that was read': ({ finite, watch }) => new Response(watch(toPlatform(finite()))).text(),
    'a Response that was not read': ({ stalled, watch }) => watch(new Response(toPlatform(stalled()))).body,
    'a Response and its clone'({ finite }) {
      const response = new Response(toPlatform(finite()));
      return Promise.all([response.clone().text(), response.text()]);
    },
    'a stream that was compressed': ({ finite, watch }) =>
      chunksOf(watch(finite().pipeThrough(fromPlatform(new CompressionStream('gzip'))))),
    "a Blob's stream, piped": ({ sink, watch }) => watch(fromPlatform(new Blob(['a']).stream())).pipeTo(sink()),
    "a Response's body, partly read": ({ watch }) =>
      watch(fromPlatform(new Response('a').body))
        .getReader()
        .read(),
    'a fetched body, piped through a transform': async ({ transform, watch }) =>
      chunksOf(watch(fromPlatform((await fetch(`${origin}/words`)).body)).pipeThrough(transform())),
  };
}

async function assertReleased(use, streams) {
  const repeats = [];
  for (let count = 0; count < REPEATS; count++) {
    const watched = [];
    repeats.push(watched);
    await use(fixtures(streams, object => (watched.push(new WeakRef(object)), object)));
    ok(watched.length > 0, 'something is watched');
  }
  const survivors = () => repeats.map(watched => watched.filter(ref => ref.deref())).filter(refs => refs.length > 0);
  for (let count = 0; count < MOST_COLLECTIONS; count++) {
    await collect();
    if (survivors().length < REPEATS / 2) return;
  }
  const kinds = survivors()[0].map(ref => ref.deref()?.constructor.name);
  throw new Error(`${survivors().length} of ${REPEATS} are alive: ${kinds.join(', ')}`);
}

export function releasedCases(context) {
  const uses = {
    ...prefixed('a stream', readableUses()),
    ...prefixed('a byte stream', readableUses('bytes')),
    ...otherUses(context),
    ...platformUses(context),
    ...operatorUses(context),
  };
  return Object.fromEntries(
    Object.entries(uses).map(([name, use]) => [name, () => assertReleased(use, context.streams)]),
  );
}
