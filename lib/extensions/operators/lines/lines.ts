import type { Failure } from '../../../foreign/reader';
import { checkBoolean, checkLimit, toBytes, toOptions } from '../../arguments';
import { operator } from '../../segment/operator';
import type { Handlers, Stage } from '../../segment/stage';
import type { Operator } from '../../types';
import { PieceDecoder } from './decoding';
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

function indexOrLength(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}

class Splitting implements Handlers<TextOrBytes> {
  private readonly unfinished = new UnfinishedLine();
  private decoder: PieceDecoder | undefined = undefined;
  /** The newest text, until it has all been split, and how far that has got. */
  private text = '';
  private position = 0;
  /** Where the next of each is, or the text's length. Searching for both at every line would take quadratic time. */
  private nextLF = -1;
  private nextCR = -1;
  /** The last line ended at a CR, so an LF that comes next is the rest of that ending. */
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
    else (this.decoder ??= new PieceDecoder()).add(toBytes(chunk, 'A chunk given to lines()'));
  }

  resume(): void {
    const { stage } = this;
    for (let count = 0; stage.hasDemand === true || (count < LINES_AT_ONCE && stage.isOpen === true); count++) {
      if (this.text.length > 0) this.splitOne();
      else if (this.decoder?.rest) this.setText(this.decoder.nextPiece());
      else break;
    }
    if (this.ending) this.endIfSplit();
  }

  flush(failure: Failure | undefined): void {
    this.ending = failure ? 'failed' : 'closed';
    this.endIfSplit();
  }

  private isSplitting(): boolean {
    return this.text.length > 0 || this.decoder?.rest !== undefined;
  }

  private setText(text: string): void {
    this.text = text;
    this.position = 0;
    this.nextLF = this.nextCR = -1;
  }

  private splitOne(): void {
    const { text, position, unfinished } = this;
    const end = this.endsAtLoneCR === true ? this.findEitherEnding() : indexOrLength(text, '\n', position);
    if (end >= text.length - 1) this.text = '';
    this.position = end + 1;
    if (this.skipsLF === true) {
      this.skipsLF = false;
      if (text.charCodeAt(position) === LF) return;
    }
    let line = text.slice(position, end);
    if (end === text.length) {
      unfinished.add(line);
      // The carriage return may turn out to be half of the line's ending.
      return this.checkLength(unfinished.length - (unfinished.endsInReturn ? 1 : 0));
    }
    if (unfinished.length > 0) line = unfinished.take() + line;
    if (this.endsAtLoneCR === true) this.skipsLF = text.charCodeAt(end) === CR;
    else if (line.length > 0 && line.charCodeAt(line.length - 1) === CR) line = line.slice(0, -1);
    this.emitLine(line);
  }

  private findEitherEnding(): number {
    const { text, position } = this;
    if (this.nextLF < position) this.nextLF = indexOrLength(text, '\n', position);
    if (this.nextCR < position) this.nextCR = indexOrLength(text, '\r', position);
    return Math.min(this.nextLF, this.nextCR);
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
