// https://encoding.spec.whatwg.org/#interface-textencoderstream

import { attach, defineInterface, unwrap } from '../webidl/interface';
import { globalObject } from '../webidl/intrinsics';
import { Coder, type Controller, type TextTransformer, type TransformClass } from './coder';
import { type Codecs, type Encoder, exactEncoder } from './host-codecs';
import { encodeUTF8, isLeadSurrogate } from './utf8';

const NAME = 'TextEncoderStream';

/** Up to this length, calling the host's encoder costs more than copying ASCII does. */
const SHORT_TEXT = 64;

function encodeShortASCII(text: string): Uint8Array | undefined {
  if (text.length > SHORT_TEXT) return undefined;
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) return undefined;
    bytes[index] = unit;
  }
  return bytes;
}

/** Under Jest the host's encoder is of another realm, and a shim's may hand out parts of one buffer. */
function adopt(bytes: Uint8Array): Uint8Array {
  return bytes.constructor === Uint8Array && bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}

class EncoderRecord extends Coder {}

class Encoding implements TextTransformer<Uint8Array> {
  /** The first half of a surrogate pair, which waits for the next chunk. */
  private heldBack = '';

  constructor(private readonly hostEncoder: Encoder | undefined) {}

  /** https://encoding.spec.whatwg.org/#encode-and-enqueue-a-chunk */
  transform(chunk: unknown, controller: Controller<Uint8Array>): void {
    const text = `${this.heldBack}${chunk}`;
    this.heldBack = isLeadSurrogate(text.charCodeAt(text.length - 1)) ? text.slice(-1) : '';
    this.emit(this.heldBack ? text.slice(0, -1) : text, controller);
  }

  /** https://encoding.spec.whatwg.org/#encode-and-flush */
  flush(controller: Controller<Uint8Array>): void {
    this.emit(this.heldBack, controller);
  }

  private emit(text: string, controller: Controller<Uint8Array>): void {
    if (!text) return;
    const { hostEncoder } = this;
    controller.enqueue(encodeShortASCII(text) ?? (hostEncoder ? adopt(hostEncoder.encode(text)) : encodeUTF8(text)));
  }
}

/** Makes a TextEncoderStream class whose two sides are those of a `Transform`. */
export function defineTextEncoderStream(Transform: TransformClass, codecs = globalObject as Codecs): object {
  const coderOf = (stream: unknown): Coder => unwrap(stream, EncoderRecord, NAME);

  class TextEncoderStream {
    constructor() {
      const sides = new Transform(new Encoding(exactEncoder(codecs.TextEncoder)));
      attach(this, new EncoderRecord(sides, { encoding: 'utf-8' }));
    }

    get encoding(): unknown {
      return coderOf(this).attributes.encoding;
    }

    get readable(): unknown {
      return coderOf(this).sides.readable;
    }

    get writable(): unknown {
      return coderOf(this).sides.writable;
    }
  }
  defineInterface(TextEncoderStream, NAME);
  return TextEncoderStream;
}
