import { type Codecs, MORE_FOLLOWS, exactDecoderClass } from './host-codecs';
import { type Decoder, makeUTF8Decoder } from './utf8';

/** Decodes one text that comes in chunks, with the host's decoder if that is exact. */
export class ChunkDecoder {
  readonly encoding: string;
  /** It leaves byte order marks in, since it would take each chunk that follows a flush for a new text. */
  private readonly decoder: Decoder;
  private dropsBOM: boolean;
  /** Whether the encoding is UTF-8, and each character so far was one byte. */
  private isASCIISoFar: boolean;

  constructor(codecs: Codecs, label: string, fatal: boolean, ignoreBOM: boolean) {
    const HostDecoder = exactDecoderClass(codecs.TextDecoder);
    this.decoder = HostDecoder ? new HostDecoder(label, { fatal, ignoreBOM: true }) : makeUTF8Decoder(label, fatal);
    this.encoding = this.decoder.encoding;
    this.dropsBOM = !ignoreBOM && /^utf/.test(this.encoding);
    this.isASCIISoFar = this.encoding === 'utf-8';
  }

  decode(bytes: Uint8Array): string {
    if (!bytes.length) return '';
    // Node 20 decodes ASCII several times faster when it need not stream, though other text slower.
    const isWhole = this.isASCIISoFar && bytes[bytes.length - 1] < 0x80;
    const text = this.decoder.decode(bytes, isWhole ? undefined : MORE_FOLLOWS);
    if (text.length !== bytes.length) this.isASCIISoFar = false;
    return this.withoutBOM(text);
  }

  flush(): string {
    return this.withoutBOM(this.decoder.decode());
  }

  private withoutBOM(text: string): string {
    if (!this.dropsBOM || !text) return text;
    this.dropsBOM = false;
    return text[0] === '\ufeff' ? text.slice(1) : text;
  }
}
