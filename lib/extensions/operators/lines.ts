import { mustBe } from '../../webidl/errors';
import { checkLimit, toOptions } from '../arguments';
import type { Operator } from '../types';
import { type Relay, type Stage, operator } from './relay';

/** The options of `lines()`. */
export interface LinesOptions {
  /** The longest line allowed, in UTF-16 code units and without its ending. The default is 2^27, or 134,217,728. */
  maxLength?: number;
}

/** Lines are emitted this many at a time: a large chunk must not flood the queue, and one at a time is slow. */
const LINES_AT_ONCE = 64;
/** Each piece costs tens of bytes until it is joined, however short it is. */
const MOST_PIECES = 1024;

/** The start of a line whose end has yet to come. It is never searched, which keeps the time linear. */
class UnfinishedLine {
  length = 0;
  endsInReturn = false;
  private joined = '';
  private pieces: string[] = [];

  add(piece: string): void {
    if (!piece) return;
    this.length += piece.length;
    this.endsInReturn = piece.endsWith('\r');
    if (this.pieces.push(piece) === MOST_PIECES) this.join();
  }

  take(): string {
    if (!this.length) return '';
    const text = this.join();
    this.joined = '';
    this.length = 0;
    this.endsInReturn = false;
    return text;
  }

  private join(): string {
    this.joined += this.pieces.join('');
    this.pieces = [];
    return this.joined;
  }
}

class Splitting implements Stage<string> {
  private readonly unfinished = new UnfinishedLine();
  /** The newest chunk, until it has all been split, and how far that has got. */
  private text = '';
  private position = 0;
  private lineNumber = 1;
  private ending: 'closed' | 'failed' | undefined;

  constructor(
    private readonly output: Relay<string, string>,
    private readonly maxLength: number,
  ) {}

  heldChunks(): number {
    return this.text || this.unfinished.length ? 1 : 0;
  }

  wantsChunk(hasDemand: boolean): boolean {
    return hasDemand && !this.text;
  }

  accept(chunk: string): void {
    if (typeof chunk !== 'string') {
      throw mustBe('A chunk given to lines()', 'a string; pass bytes through a TextDecoderStream first');
    }
    this.text = chunk;
  }

  resume(): void {
    for (let count = 0; this.text && count < LINES_AT_ONCE; count++) this.splitOne();
    if (this.ending) this.endIfSplit();
  }

  flush(hasFailed: boolean): void {
    this.ending = hasFailed ? 'failed' : 'closed';
    this.endIfSplit();
  }

  private splitOne(): void {
    const { text, position, unfinished } = this;
    const end = text.indexOf('\n', position);
    if (end < 0 || end === text.length - 1) {
      this.text = '';
      this.position = 0;
    } else {
      this.position = end + 1;
    }
    if (end < 0) {
      unfinished.add(text.slice(position));
      // The carriage return may turn out to be half of the line's ending.
      this.checkLength(unfinished.length - (unfinished.endsInReturn ? 1 : 0));
    } else {
      const line = unfinished.take() + text.slice(position, end);
      this.emitLine(line.endsWith('\r') ? line.slice(0, -1) : line);
    }
  }

  /** A line that an error cut short would pass for a whole one, so only a close ends it. */
  private endIfSplit(): void {
    if (this.text) return;
    const line = this.unfinished.take();
    if (line && this.ending === 'closed') this.emitLine(line);
  }

  private emitLine(line: string): void {
    this.checkLength(line.length);
    this.lineNumber++;
    this.output.emit(line);
  }

  private checkLength(length: number): void {
    if (length <= this.maxLength) return;
    throw new RangeError(
      `Line ${this.lineNumber} is longer than maxLength (${this.maxLength}); raise that option of lines(), ` +
        'or check that the text has line breaks',
    );
  }
}

/** Splits strings into lines, without their LF or CRLF. A line longer than `maxLength` is a `RangeError`. */
export function lines(options?: LinesOptions): Operator<string, string> {
  const { maxLength = 2 ** 27 } = toOptions(options);
  checkLimit(maxLength, 'maxLength');
  return operator<string, string>(output => new Splitting(output, maxLength));
}
