// https://encoding.spec.whatwg.org/#interface-textdecoderstream

import { mustBe } from '../webidl/errors';
import { attach, defineInterface, unwrap } from '../webidl/interface';
import { globalObject, isObject } from '../webidl/intrinsics';
import { Coder, type Controller, type TextTransformer, type TransformClass } from './coder';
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

class DecoderRecord extends Coder {}

class Decoding implements TextTransformer<string> {
  private dropsBOM: boolean;
  /** Whether the encoding is UTF-8, and each character so far was one byte. */
  private isASCIISoFar: boolean;

  /** `decoder` leaves byte order marks in, since it would take each chunk that follows a flush for a new text. */
  constructor(
    private readonly decoder: Decoder,
    ignoreBOM: boolean,
  ) {
    this.dropsBOM = !ignoreBOM && /^utf/.test(decoder.encoding);
    this.isASCIISoFar = decoder.encoding === 'utf-8';
  }

  /** https://encoding.spec.whatwg.org/#decode-and-enqueue-a-chunk */
  transform(chunk: unknown, controller: Controller<string>): void {
    const bytes = toBytes(chunk);
    if (!bytes.length) return;
    // Node 20 decodes ASCII several times faster when it need not stream, though other text slower.
    const isWhole = this.isASCIISoFar && bytes[bytes.length - 1] < 0x80;
    const text = this.decoder.decode(bytes, isWhole ? undefined : MORE_FOLLOWS);
    if (text.length !== bytes.length) this.isASCIISoFar = false;
    this.emit(text, controller);
  }

  /** https://encoding.spec.whatwg.org/#flush-and-enqueue */
  flush(controller: Controller<string>): void {
    this.emit(this.decoder.decode(), controller);
  }

  private emit(text: string, controller: Controller<string>): void {
    if (this.dropsBOM && text) {
      this.dropsBOM = false;
      if (text[0] === '\ufeff') text = text.slice(1);
    }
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
      const HostDecoder = exactDecoderClass(codecs.TextDecoder);
      const decoder = HostDecoder ? new HostDecoder(label, { fatal, ignoreBOM: true }) : makeUTF8Decoder(label, fatal);
      const sides = new Transform(new Decoding(decoder, ignoreBOM));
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
