// https://encoding.spec.whatwg.org/#interface-textencoderstream, for hosts that have only the plain codecs.

import { InternalRecord, attach, defineInterface, unwrap } from '../webidl/interface';
import { type Dictionary, defineProperty, globalObject } from '../webidl/intrinsics';
import { define } from './patch';

/** Converts a chunk, or with `isLast` whatever has been held back. */
type Convert = (chunk: never, isLast?: boolean) => { length: number };

function addStreamOf<Codec>(codecName: string, attributes: string[], makeConvert: (codec: Codec) => Convert): void {
  const name = `${codecName}Stream`;
  const Codec = globalObject[codecName] as (new (...args: unknown[]) => Codec) | undefined;
  if (!Codec || globalObject[name]) return;

  class Parts extends InternalRecord {
    codec!: Dictionary;
    pair!: Dictionary;
  }
  class CodecStream {
    constructor(...args: unknown[]) {
      const parts = new Parts();
      const convert = makeConvert((parts.codec = new Codec!(...args) as never));
      const put = (output: { length: number }, controller: TransformStreamDefaultController): void => {
        if (output.length) controller.enqueue(output);
      };
      parts.pair = new TransformStream({
        transform: (chunk, controller) => put(convert(chunk as never), controller),
        flush: controller => put(convert('' as never, true), controller),
      }) as never;
      attach(this, parts);
    }
  }
  for (const key of attributes.concat('encoding', 'readable', 'writable')) {
    defineProperty(CodecStream.prototype, key, {
      configurable: true,
      get(this: unknown) {
        const { codec, pair } = unwrap(this, Parts, name);
        return pair[key] ?? codec[key];
      },
    });
  }
  defineInterface(CodecStream, name);
  define(globalObject, name, CodecStream);
}

export function addTextStreams(): void {
  addStreamOf<TextDecoder>(
    'TextDecoder',
    ['fatal', 'ignoreBOM'],
    // decode() would take undefined for no bytes at all, where it refuses null.
    decoder => (chunk, isLast) => (isLast ? decoder.decode() : decoder.decode(chunk ?? null, { stream: true })),
  );
  addStreamOf<TextEncoder>('TextEncoder', [], encoder => {
    let held = '';
    return (chunk, isLast) => {
      const text = `${held}${chunk}`;
      // The first half of a surrogate pair waits for the next chunk.
      held = !isLast && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      return encoder.encode(held ? text.slice(0, -1) : text);
    };
  });
}
