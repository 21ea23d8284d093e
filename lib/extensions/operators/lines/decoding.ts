import { MORE_FOLLOWS, exactDecoderClass } from '../../../text/host-codecs';
import { type Decoder, makeUTF8Decoder } from '../../../text/utf8';
import { hostGlobal } from '../../host-global';

/** A host may give a whole download as one chunk, and decoding that in one go would stall it and double its memory. */
const BYTES_AT_ONCE = 2 ** 16;

function makeDecoder(): Decoder {
  const HostDecoder = exactDecoderClass(hostGlobal('TextDecoder'));
  return HostDecoder ? new HostDecoder('utf-8', { fatal: false, ignoreBOM: true }) : makeUTF8Decoder('utf-8', false);
}

/** Gives the text that a TextDecoderStream would, a piece at a time. */
export class PieceDecoder {
  /** What is left of the newest chunk. */
  rest: Uint8Array | undefined = undefined;
  private readonly decoder = makeDecoder();
  private isAtStart = true;
  private isASCIISoFar = true;

  add(bytes: Uint8Array): void {
    if (bytes.length) this.rest = bytes;
  }

  nextPiece(): string {
    const rest = this.rest!;
    const isLast = rest.length <= BYTES_AT_ONCE;
    const bytes = isLast ? rest : rest.subarray(0, BYTES_AT_ONCE);
    this.rest = isLast ? undefined : rest.subarray(BYTES_AT_ONCE);
    // Node 20 decodes ASCII several times faster when it need not stream, though other text slower.
    const isWhole = this.isASCIISoFar && bytes[bytes.length - 1] < 0x80;
    const text = this.decoder.decode(bytes, isWhole ? undefined : MORE_FOLLOWS);
    if (text.length !== bytes.length) this.isASCIISoFar = false;
    if (!this.isAtStart || !text) return text;
    this.isAtStart = false;
    return text[0] === '\ufeff' ? text.slice(1) : text;
  }

  /** U+FFFD, if the bytes ended in the middle of a character. */
  flush(): string {
    return this.decoder.decode();
  }
}
