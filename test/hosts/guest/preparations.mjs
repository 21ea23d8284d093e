// What a job can do to its host before the script loads.

import { get } from './check.mjs';

function remove(target, names) {
  for (const name of names) delete target[name];
}

const classesOfTheStandard = () =>
  Object.getOwnPropertyNames(globalThis).filter(name => /^(Readable|Writable|Transform)(Byte)?Stream/.test(name));

/** Node builds its fetch on whichever ReadableStream is global when it is first used. */
export async function fetchFirst() {
  await (await get('/words')).text();
}

/** Firefox before version 100 had a ReadableStream for fetch(), which could not be piped, and no other stream. */
export function oldFirefox() {
  remove(
    globalThis,
    classesOfTheStandard().filter(name => name !== 'ReadableStream'),
  );
  onlyPlainCodecs();
  remove(ReadableStream, ['from']);
  remove(ReadableStream.prototype, ['pipeTo', 'pipeThrough', 'values', Symbol.asyncIterator]);
}

/** Complete classes, without what the Standard added to them later. */
export function noIteration() {
  remove(ReadableStream, ['from']);
  remove(ReadableStream.prototype, ['values', Symbol.asyncIterator]);
}

/** Jest's jsdom environment has Node's modules, and none of its streams as globals. */
export function noStreams() {
  remove(globalThis, classesOfTheStandard());
  onlyPlainCodecs();
}

export function onlyPlainCodecs() {
  remove(globalThis, ['TextEncoderStream', 'TextDecoderStream']);
}

/** In place of a script. */
export async function loader() {
  await (await import('../../../dist/polyfill.load.mjs')).loadPolyfill();
}
