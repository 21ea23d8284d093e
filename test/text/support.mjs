import { ReadableStream } from 'millrace';

export const HOST_CODECS = { TextEncoder, TextDecoder };
export const NO_CODECS = { TextEncoder: undefined, TextDecoder: undefined };

export const bytes = (...values) => Uint8Array.from(values);

/** What comes out of `stream` when `chunks` go in. */
export async function through(stream, chunks) {
  const output = [];
  for await (const chunk of ReadableStream.from(chunks).pipeThrough(stream)) output.push(chunk);
  return output;
}

/** A suite whose tests start with `codecs` as the globals, and may change them. */
export function describeWith(codecs, title, body) {
  describe(title, () => {
    beforeEach(() => Object.assign(globalThis, codecs));
    afterEach(() => Object.assign(globalThis, HOST_CODECS));
    body();
  });
}

export function describeWithAndWithoutCodecs(title, body) {
  describeWith(HOST_CODECS, `${title}, with the host's codecs`, body);
  describeWith(NO_CODECS, `${title}, on a host that has no codecs`, body);
}
