// Assertions and fixtures for cases that run in browsers too, where there is no node:assert.

export function ok(value, what) {
  if (!value) throw new Error(`Not true: ${what}`);
}

export function equal(actual, expected) {
  const [got, wanted] = [actual, expected].map(value => JSON.stringify(value));
  if (got !== wanted) throw new Error(`Expected ${wanted}, got ${got}`);
}

/** What `steps`, a promise or a function, rejects with or throws. */
export async function failureOf(steps) {
  try {
    await (typeof steps === 'function' ? steps() : steps);
  } catch (error) {
    return error;
  }
  throw new Error('Expected a failure');
}

export async function failsWith(name, steps) {
  const error = await failureOf(steps);
  ok(error?.name === name, `${error} is a ${name}`);
}

export const delay = ms => new Promise(resolve => setTimeout(resolve, ms));

/** Waits for something that has to happen; the case's time limit catches it not happening. */
export async function until(condition) {
  while (!(await condition())) await delay(5);
}

export const encode = text => new TextEncoder().encode(text);
export const decode = bytes => new TextDecoder().decode(bytes);

export function streamOf(chunks, { Class = ReadableStream, type } = {}) {
  return new Class({
    type,
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
}

/** An endless stream of 0, 1, 2…, which records what is asked of it. */
export function counter(Class = ReadableStream) {
  const source = {
    pulls: 0,
    cancels: [],
    start: controller => void (source.controller = controller),
    pull: controller => controller.enqueue(source.pulls++),
    cancel: reason => void source.cancels.push(reason),
  };
  return Object.assign(source, { stream: new Class(source, { highWaterMark: 0 }) });
}

/** A writable stream that records what happens to it. */
export function recorder(Class = WritableStream, { write, highWaterMark } = {}) {
  const sink = {
    chunks: [],
    ends: [],
    start: controller => void (sink.controller = controller),
    write(chunk) {
      sink.chunks.push(chunk);
      return write?.(chunk);
    },
    close: () => void sink.ends.push('close'),
    abort: reason => void sink.ends.push(`abort: ${reason}`),
  };
  return Object.assign(sink, { stream: new Class(sink, { highWaterMark }) });
}

export async function chunksOf(stream) {
  const reader = stream.getReader();
  const chunks = [];
  for (let result; !(result = await reader.read()).done;) chunks.push(result.value);
  return chunks;
}

export const joinText = chunks => chunks.map(chunk => (typeof chunk === 'string' ? chunk : decode(chunk))).join('');
export const textOf = async stream => joinText(await chunksOf(stream));

export async function iterate(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return chunks;
}

/** Reads a byte stream through one small buffer. */
export async function textByBYOB(reader) {
  let text = '';
  for (let buffer = new ArrayBuffer(4); ;) {
    const { done, value } = await reader.read(new Uint8Array(buffer));
    if (done) return text;
    text += decode(value);
    ({ buffer } = value);
  }
}

export const upperCase = (Class = TransformStream) =>
  new Class({ transform: (chunk, controller) => controller.enqueue(joinText([chunk]).toUpperCase()) });

/** What the server sends for /words, a word at a time. */
export const WORDS = ['one ', 'two ', 'three'];
export const TEXT = WORDS.join('');
export const wordStream = options => streamOf(WORDS.map(encode), options);

export const nextMessage = target => new Promise(resolve => (target.onmessage = resolve));

/** Where the test server is; set before any case runs. */
export const server = { origin: '' };
export const get = (path, options) => fetch(server.origin + path, options);

export const prefixed = (prefix, cases) =>
  Object.fromEntries(Object.entries(cases).map(([name, run]) => [`${prefix}: ${name}`, run]));
