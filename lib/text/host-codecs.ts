// The host's codecs are looked up for each stream, because a shim may load after we do. Shims often cut corners, so
// each one is tried out once before it is trusted.

import type { Decoder } from './utf8';

/** Where the host keeps its codecs, if it has any: the global object, or a module such as node:util. */
export interface Codecs {
  TextEncoder?: new () => Encoder;
  TextDecoder?: new (label: string, options: { fatal: boolean; ignoreBOM: boolean }) => Decoder;
}

export interface Encoder {
  encode(text: string): Uint8Array;
}

export const MORE_FOLLOWS = { stream: true };

/** Makes a function that gives `tryOut`'s result for a class, or nothing if the class is missing or throws. */
function remembering<Class, T>(tryOut: (Codec: Class) => T | undefined): (Codec?: Class) => T | undefined {
  let tried: Class | undefined;
  let result: T | undefined;
  return Codec => {
    if (Codec !== tried) {
      tried = Codec;
      try {
        result = tryOut(Codec!);
      } catch {
        result = undefined;
      }
    }
    return result;
  };
}

/** An encoder of the class, if it replaces a lone surrogate. Encoders have no state, so all streams share one. */
export const exactEncoder = /* @__PURE__ */ remembering((Class: Required<Codecs>['TextEncoder']) => {
  const encoder = new Class();
  return encoder.encode('\ud800')[0] === 0xef ? encoder : undefined;
});

/** The class, if it heeds `stream`, `fatal` and `ignoreBOM`. */
export const exactDecoderClass = /* @__PURE__ */ remembering((Class: Required<Codecs>['TextDecoder']) => {
  const decoder = new Class('utf-8', { fatal: true, ignoreBOM: true });
  const bomAndHalfACharacter = new Uint8Array([0xef, 0xbb, 0xbf, 0xc3]);
  if (decoder.decode(bomAndHalfACharacter, MORE_FOLLOWS) !== '\ufeff') return undefined;
  try {
    decoder.decode();
    return undefined;
  } catch {
    return Class;
  }
});
