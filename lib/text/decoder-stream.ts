// https://encoding.spec.whatwg.org/#interface-textdecoderstream

import { mustBe } from '../webidl/errors';
import { attach, defineInterface, unwrap } from '../webidl/interface';
import { globalObject, isObject } from '../webidl/intrinsics';
import { Coder, type Controller, type TextTransformer, type TransformClass } from './coder';
import { ChunkDecoder } from './decoding';
import type { Codecs } from './host-codecs';

/** How a `TextDecoderStream` treats bad bytes and a byte order mark. */
export interface TextDecoderOptions {
  /** Whether bytes that are not valid error the stream with a `TypeError`. By default they become U+FFFD. */
  fatal?: boolean;
  /** Whether a byte order mark at the start stays in the text. By default it is dropped. */
  ignoreBOM?: boolean;
}

const NAME = 'TextDecoderStream';

/** Converts an `AllowSharedBufferSource`. Decoders cannot be left to: some take what they do not know for no bytes. */
function toBytes(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  const view = ArrayBuffer.isView(chunk) ? chunk : undefined;
  const buffer = (view ? view.buffer : chunk) as ArrayBuffer;
  if (!/ArrayBuffer]$/.test({}.toString.call(buffer))) throw mustBe('The bytes', 'a buffer or a view of one');
  // A detached buffer allows no view.
  if (!buffer.byteLength) return new Uint8Array(0);
  return view ? new Uint8Array(buffer, view.byteOffset, view.byteLength) : new Uint8Array(buffer);
}

class DecoderRecord extends Coder {}

class Decoding implements TextTransformer<string> {
  constructor(private readonly decoder: ChunkDecoder) {}

  /** https://encoding.spec.whatwg.org/#decode-and-enqueue-a-chunk */
  transform(chunk: unknown, controller: Controller<string>): void {
    const text = this.decoder.decode(toBytes(chunk));
    if (text) controller.enqueue(text);
  }

  /** https://encoding.spec.whatwg.org/#flush-and-enqueue */
  flush(controller: Controller<string>): void {
    const text = this.decoder.flush();
    if (text) controller.enqueue(text);
  }
}

/** Makes a TextDecoderStream class whose two sides are those of a `Transform`. */
export function defineTextDecoderStream(Transform: TransformClass, codecs = globalObject as Codecs): object {
  const coderOf = (stream: unknown): Coder => unwrap(stream, DecoderRecord, NAME);

  class TextDecoderStream {
    constructor(givenLabel: unknown = undefined, options: TextDecoderOptions = undefined!) {
      const label = givenLabel === undefined ? 'utf-8' : `${givenLabel}`;
      if (options != null && !isObject(options)) throw mustBe('The options', 'an object');
      const fatal = !!options?.fatal;
      const ignoreBOM = !!options?.ignoreBOM;
      const decoder = new ChunkDecoder(codecs, label, fatal, ignoreBOM);
      const sides = new Transform(new Decoding(decoder));
      attach(this, new DecoderRecord(sides, { encoding: decoder.encoding, fatal, ignoreBOM }));
    }

    get encoding(): unknown {
      return coderOf(this).attributes.encoding;
    }

    get fatal(): unknown {
      return coderOf(this).attributes.fatal;
    }

    get ignoreBOM(): unknown {
      return coderOf(this).attributes.ignoreBOM;
    }

    get readable(): unknown {
      return coderOf(this).sides.readable;
    }

    get writable(): unknown {
      return coderOf(this).sides.writable;
    }
  }
  defineInterface(TextDecoderStream, NAME);
  return TextDecoderStream;
}
