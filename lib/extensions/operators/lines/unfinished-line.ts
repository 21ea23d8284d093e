/** Each piece costs tens of bytes until it is joined, however short it is. */
const MOST_PIECES = 1024;

/** The start of a line whose end has yet to come. It is never searched, which keeps the time linear. */
export class UnfinishedLine {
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
