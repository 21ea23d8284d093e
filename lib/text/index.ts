import { type ReadableStream, TransformStream, type WritableStream } from '../ponyfill';
import { type TextDecoderOptions, defineTextDecoderStream } from './decoder-stream';
import { defineTextEncoderStream } from './encoder-stream';

export type { TextDecoderOptions };

/** Turns a stream of strings into a stream of UTF-8 bytes. */
export interface TextEncoderStream {
  /** Always `'utf-8'`. */
  readonly encoding: string;
  /** Gives the bytes, each chunk in a buffer of its own. */
  readonly readable: ReadableStream<ReturnType<Uint8Array['slice']>>;
  /** Takes the strings. */
  readonly writable: WritableStream<string>;
}

/** Turns a stream of bytes into a stream of strings. */
export interface TextDecoderStream {
  /** The encoding's name, in lower case. */
  readonly encoding: string;
  /** Whether bytes that are not valid error the stream. */
  readonly fatal: boolean;
  /** Whether a byte order mark at the start stays in the text. */
  readonly ignoreBOM: boolean;
  /** Gives the strings, none of them empty. */
  readonly readable: ReadableStream<string>;
  /** Takes the bytes, as buffers or views of them. */
  readonly writable: WritableStream<ArrayBufferLike | ArrayBufferView>;
}

/** Turns a stream of strings into a stream of UTF-8 bytes. A surrogate pair may be split between chunks. */
export const TextEncoderStream = /* @__PURE__ */ defineTextEncoderStream(TransformStream) as {
  readonly prototype: TextEncoderStream;
  new (): TextEncoderStream;
};

/**
 * Turns a stream of bytes into a stream of strings. A character may be split between chunks. UTF-8, the default, works
 * on every host; another `label` needs the host's `TextDecoder`.
 */
export const TextDecoderStream = /* @__PURE__ */ defineTextDecoderStream(TransformStream) as {
  readonly prototype: TextDecoderStream;
  new (label?: string, options?: TextDecoderOptions): TextDecoderStream;
};
