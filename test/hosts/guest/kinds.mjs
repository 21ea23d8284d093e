import { TEXT, WORDS, encode, equal, wordStream } from './check.mjs';

/** Each falls back on a plain stream, so that a host without the script shows whether it takes streams there at all. */
const KINDS = {
  'a stream': () => wordStream(),
  'a byte stream': () => wordStream({ type: globalThis.ReadableByteStreamController && 'bytes' }),
  'a stream made by from()': () => ReadableStream.from?.(WORDS.map(encode)) ?? wordStream(),
  "a transform's readable": () => wordStream().pipeThrough(new TransformStream({ cancel() {} })),
};

/** A case for each kind of stream at each place that takes one. A door is given a stream, and returns its text. */
export function throughEachKind(doors) {
  const cases = Object.entries(doors).flatMap(([where, door]) =>
    Object.entries(KINDS).map(([kind, make]) => [
      `${kind} is taken by ${where}`,
      async context => equal(await door(make(), context), TEXT),
    ]),
  );
  return Object.fromEntries(cases);
}
