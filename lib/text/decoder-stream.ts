// https://encoding.spec.whatwg.org/#interface-textdecoderstream

import { mustBe } from '../webidl/errors';
import { defineInterface, unwrap } from '../webidl/interface';
import { globalObject, isObject } from '../webidl/intrinsics';
import { Coder, type Output, type TransformClass, setUp } from './coder';
import { type Codecs, MORE_FOLLOWS, exactDecoderClass } from './host-codecs';
import { type Decoder, makeUTF8Decoder } from './utf8';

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

class Decoding extends Coder {
  private dropsBOM: boolean;
  /** Whether the encoding is UTF-8, and each character so far was one byte. */
  private isASCIISoFar: boolean;

  /** `decoder` leaves byte order marks in, since it would take each chunk that follows a flush for a new text. */
  constructor(
    private readonly decoder: Decoder,
    fatal: boolean,
    ignoreBOM: boolean,
  ) {
    super({ encoding: decoder.encoding, fatal, ignoreBOM });
    this.dropsBOM = !ignoreBOM && /^utf/.test(decoder.encoding);
    this.isASCIISoFar = decoder.encoding === 'utf-8';
  }

  /** https://encoding.spec.whatwg.org/#decode-and-enqueue-a-chunk */
  transform(chunk: unknown, output: Output<string>): void {
    const bytes = toBytes(chunk);
    if (!bytes.length) return;
    // Node 20 decodes ASCII several times faster when it need not stream, though other text slower.
    const isWhole = this.isASCIISoFar && bytes[bytes.length - 1] < 0x80;
    const text = this.decoder.decode(bytes, isWhole ? undefined : MORE_FOLLOWS);
    if (text.length !== bytes.length) this.isASCIISoFar = false;
    this.emit(text, output);
  }

  /** https://encoding.spec.whatwg.org/#flush-and-enqueue */
  flush(output: Output<string>): void {
    this.emit(this.decoder.decode(), output);
  }

  private emit(text: string, output: Output<string>): void {
    if (this.dropsBOM && text) {
      this.dropsBOM = false;
      if (text[0] === '\ufeff') text = text.slice(1);
    }
    if (text) output.enqueue(text);
  }
}

/** Makes a TextDecoderStream class whose two sides are those of a `Transform`. */
export function defineTextDecoderStream(Transform: TransformClass, codecs = globalObject as Codecs): object {
  const coderOf = (stream: unknown): Coder => unwrap(stream, Decoding, NAME);

  class TextDecoderStream {
    constructor(givenLabel: unknown = undefined, options: TextDecoderOptions = undefined!) {
      const label = givenLabel === undefined ? 'utf-8' : `${givenLabel}`;
      if (options != null && !isObject(options)) throw mustBe('The options', 'an object');
      const fatal = !!options?.fatal;
      const ignoreBOM = !!options?.ignoreBOM;
      const HostDecoder = exactDecoderClass(codecs.TextDecoder);
      const decoder = HostDecoder ? new HostDecoder(label, { fatal, ignoreBOM: true }) : makeUTF8Decoder(label, fatal);
      setUp(this, new Decoding(decoder, fatal, ignoreBOM), Transform);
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
