import { exactEncoder } from '../../text/host-codecs';
import { encodeUTF8, isLeadSurrogate } from '../../text/utf8';
import { hostGlobal } from '../host-global';

/** Below this length, a loop beats the call to `encodeInto`. */
const SHORT_TEXT = 32;

/** Undefined where TextEncoder is missing, as in jsdom, or is a shim that cuts corners. */
function hostEncoder(): TextEncoder | undefined {
  const encoder = exactEncoder(hostGlobal('TextEncoder'));
  return encoder && 'encodeInto' in encoder ? (encoder as TextEncoder) : undefined;
}

export function endsInHalfPair(text: string): boolean {
  return isLeadSurrogate(text.charCodeAt(text.length - 1));
}

export function utf8Length(text: string): number {
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index)!;
    if (code > 0xffff) index++;
    length += code < 0x80 ? 1 : code < 0x800 ? 2 : code > 0xffff ? 4 : 3;
  }
  return length;
}

/** Copies text and bytes into blocks. Each block is the receiver's to keep or transfer. */
export class Packer {
  /** Bytes in the block that is being filled. */
  used = 0;
  private block: Uint8Array<ArrayBuffer>;
  private readonly encoder = hostEncoder();

  constructor(
    private readonly blockSize: number,
    private readonly onBlock: (block: Uint8Array<ArrayBuffer>) => void,
  ) {
    this.block = new Uint8Array(blockSize);
  }

  addText(text: string): void {
    if (this.encoder === undefined) return this.addBytes(encodeUTF8(text));
    let index = 0;
    if (text.length < Math.min(SHORT_TEXT, this.blockSize - this.used)) {
      const { block } = this;
      for (let code; index < text.length && (code = text.charCodeAt(index)) < 0x80; index++) block[this.used++] = code;
    }
    while (index < text.length) {
      // Some hosts copy the whole string on each call. One unit more than can fit keeps a surrogate pair whole.
      const piece = text.slice(index, index + this.blockSize - this.used + 1);
      const { read, written } = this.encoder.encodeInto(piece, this.block.subarray(this.used));
      index += read;
      this.used += written;
      if (index < text.length || this.used === this.blockSize) this.seal();
    }
  }

  /** Copies `bytes` if that leaves the block unfinished, and says whether it did. */
  fitIn(bytes: Uint8Array): boolean {
    const end = this.used + bytes.length;
    if (end >= this.blockSize) return false;
    this.block.set(bytes, this.used);
    this.used = end;
    return true;
  }

  addBytes(bytes: Uint8Array): void {
    if (this.fitIn(bytes)) return;
    for (let index = 0; index < bytes.length;) {
      const count = Math.min(bytes.length - index, this.blockSize - this.used);
      this.block.set(bytes.subarray(index, index + count), this.used);
      index += count;
      this.used += count;
      if (this.used === this.blockSize) this.seal();
    }
  }

  /** Hands over the block, however little is in it. */
  seal(): void {
    const { block, used, blockSize } = this;
    if (!used) return;
    this.used = 0;
    // A few bytes must not keep a whole block alive. A full block can end up to three bytes short of a character.
    if (used < blockSize - 3) return this.onBlock(block.slice(0, used));
    this.block = new Uint8Array(blockSize);
    this.onBlock(block.subarray(0, used));
  }
}
