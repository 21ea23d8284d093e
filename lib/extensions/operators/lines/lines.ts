import type { Failure } from '../../../foreign/reader';
import { ChunkDecoder } from '../../../text/decoding';
import { globalObject } from '../../../webidl/intrinsics';
import { checkBoolean, checkLimit, toBytes, toOptions } from '../../arguments';
import { operator } from '../../segment/operator';
import type { Handlers, Stage } from '../../segment/stage';
import type { Operator } from '../../types';
import { UnfinishedLine } from './unfinished-line';

/** The options of `lines()`. */
export interface LinesOptions {
  /** The longest line allowed, in UTF-16 code units and without its ending. The default is 2^27, or 134,217,728. */
  maxLength?: number;
  /** Whether a CR with no LF after it also ends a line, as in an event stream. The default is false. */
  loneCR?: boolean;
}

type TextOrBytes = string | ArrayBufferView | ArrayBufferLike;

const LF = 10;
const CR = 13;
/** Lines are emitted this many at a time at least: a large chunk must not flood a queue, and one at a time is slow. */
const LINES_AT_ONCE = 64;
/** A host may give a whole download as one chunk, and decoding that in one go would stall it and double its memory. */
const BYTES_AT_ONCE = 2 ** 16;

function indexOrLength(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}

class Splitting implements Handlers<TextOrBytes> {
  private readonly unfinished = new UnfinishedLine();
  private decoder: ChunkDecoder | undefined = undefined;
  /** What has yet to be decoded of the newest chunk. */
  private bytes: Uint8Array | undefined = undefined;
  /** The newest text, until it has all been split, and how far that has got. */
  private text = '';
  private position = 0;
  /** Where the next of each is, or the text's length. Searching for both at every line would take quadratic time. */
  private nextLF = -1;
  private nextCR = -1;
  /** The last text ended with a CR that ended a line, so an LF that comes next is the rest of that ending. */
  private skipsLF = false;
  private lineNumber = 1;
  private ending: 'closed' | 'failed' | undefined = undefined;

  constructor(
    private readonly stage: Stage<TextOrBytes, string>,
    private readonly maxLength: number,
    private readonly endsAtLoneCR: boolean,
  ) {}

  heldChunks(): number {
    return this.isSplitting() || this.unfinished.length ? 1 : 0;
  }

  wantsChunk(hasDemand: boolean): boolean {
    return hasDemand === true && !this.isSplitting();
  }

  accept(chunk: TextOrBytes): void {
    if (typeof chunk === 'string') this.setText(chunk && this.decoder ? this.decoder.flush() + chunk : chunk);
    else this.bytes = toBytes(chunk, 'A chunk given to lines()');
  }

  resume(): void {
    const { stage } = this;
    const leastLineNumber = this.lineNumber + LINES_AT_ONCE;
    while (stage.hasDemand && this.isSplitting()) {
      if (this.text) this.split(leastLineNumber);
      else this.decodeSome(this.bytes!);
    }
    if (this.ending) this.endIfSplit();
  }

  flush(failure: Failure | undefined): void {
    this.ending = failure ? 'failed' : 'closed';
    this.endIfSplit();
  }

  private isSplitting(): boolean {
    return this.text.length > 0 || this.bytes !== undefined;
  }

  private decodeSome(bytes: Uint8Array): void {
    this.decoder ??= new ChunkDecoder(globalObject, 'utf-8', false, false);
    this.bytes = bytes.length > BYTES_AT_ONCE ? bytes.subarray(BYTES_AT_ONCE) : undefined;
    this.setText(this.decoder.decode(this.bytes ? bytes.subarray(0, BYTES_AT_ONCE) : bytes));
  }

  private setText(text: string): void {
    this.text = text;
    this.position = this.skipsLF && text.charCodeAt(0) === LF ? 1 : 0;
    if (text) this.skipsLF = false;
    this.nextLF = this.nextCR = -1;
  }

  /** Emits the text's lines until they, or the demand, have run out. */
  private split(leastLineNumber: number): void {
    const { text, stage, unfinished, endsAtLoneCR } = this;
    let { position } = this;
    do {
      const end = endsAtLoneCR === true ? this.findEitherEnding(position) : text.indexOf('\n', position);
      if (end < 0) return this.keepUnfinished(text.slice(position));
      const lineEnd = end > position && text.charCodeAt(end - 1) === CR ? end - 1 : end;
      const line = text.slice(position, lineEnd);
      this.emitLine(unfinished.length === 0 ? line : this.finishLine(line, end === position));
      position = endsAtLoneCR === true ? this.skipEnding(end) : end + 1;
    } while (stage.hasDemand === true || (this.lineNumber < leastLineNumber && stage.isOpen === true));
    this.position = position;
    if (position === text.length) this.text = '';
  }

  /** With nothing before the LF, the CR of a CRLF is in the unfinished part. */
  private finishLine(rest: string, isAtLF: boolean): string {
    const dropsReturn = isAtLF && this.unfinished.endsInReturn;
    const start = this.unfinished.take();
    return dropsReturn ? start.slice(0, -1) : start + rest;
  }

  private keepUnfinished(rest: string): void {
    const { unfinished } = this;
    this.text = '';
    unfinished.add(rest);
    // The carriage return may turn out to be half of the line's ending.
    this.checkLength(unfinished.length - (unfinished.endsInReturn ? 1 : 0));
  }

  private findEitherEnding(position: number): number {
    const { text } = this;
    if (this.nextLF < position) this.nextLF = indexOrLength(text, '\n', position);
    if (this.nextCR < position) this.nextCR = indexOrLength(text, '\r', position);
    const end = Math.min(this.nextLF, this.nextCR);
    return end < text.length ? end : -1;
  }

  /** Returns where the next line starts. */
  private skipEnding(end: number): number {
    const { text } = this;
    if (end !== this.nextCR) return end + 1;
    this.skipsLF = end + 1 === text.length;
    return end + 1 === this.nextLF && !this.skipsLF ? end + 2 : end + 1;
  }

  /** A line that an error cut short would pass for a whole one, so only a close ends it. */
  private endIfSplit(): void {
    if (this.isSplitting()) return;
    const line = this.unfinished.take() + (this.decoder?.flush() ?? '');
    if (line && this.ending === 'closed') this.emitLine(line);
  }

  private emitLine(line: string): void {
    this.checkLength(line.length);
    this.lineNumber++;
    this.stage.emit(line);
  }

  private checkLength(length: number): void {
    if (length <= this.maxLength) return;
    throw new RangeError(
      `Line ${this.lineNumber} is longer than maxLength (${this.maxLength}); raise that option of lines(), ` +
        'or check that the text has line breaks',
    );
  }
}

/** Splits strings or UTF-8 bytes into lines, without their LF or CRLF. A line longer than `maxLength` is a `RangeError`. */
export function lines(options?: LinesOptions): Operator<string | ArrayBufferView | ArrayBufferLike, string> {
  const { maxLength = 2 ** 27, loneCR = false } = toOptions(options);
  checkLimit(maxLength, 'maxLength');
  checkBoolean(loneCR, 'loneCR');
  return operator<TextOrBytes, string>(stage => new Splitting(stage, maxLength, loneCR));
}
