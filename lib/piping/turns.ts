import { park, tick } from '../webidl/promises';

/**
 * When a pipe acts. A turn is a microtask in the async context in which the pipe was made. A pipe is awake while it is
 * in a turn or has one coming; otherwise it is parked, and costs nothing until a stream wakes it.
 *
 * The Standard finishes a synchronous pull() or write() a microtask later. One that returns during a turn is finished
 * in the next turn instead, so that the two share a microtask.
 */
export abstract class Turns {
  private isAwake = false;
  private isInTurn = false;
  private wantsTurn = false;
  private owesPull = false;
  private owesWrite = false;
  /** Schedules a turn from any context. It works once, and is kept for as long as it is unused. */
  private wake: (() => void) | undefined = undefined;
  private readonly onTurn = (): void => this.takeTurn();

  /** The work of one turn, which includes finishing what the last one took over. */
  protected abstract act(owesPull: boolean, owesWrite: boolean): void;

  /** Asks for a turn. */
  wakeUp(): void {
    const { wake } = this;
    this.wantsTurn = true;
    if (this.isAwake === true) return;
    this.isAwake = true;
    this.wake = undefined;
    wake!();
  }

  /** Asks for a turn more cheaply than `wakeUp`. Only for code that is running in the pipe's own context. */
  protected stayAwake(): void {
    this.wantsTurn = true;
    if (this.isAwake === true) return;
    this.isAwake = true;
    tick(this.onTurn);
  }

  /** Whether the next turn will finish the pull. One that is due already is taken over to bring the source into step. */
  takesOverPull(isDue: boolean): boolean {
    if (!(isDue === true ? this.isAwake : this.isInTurn)) return false;
    return (this.owesPull = this.wantsTurn = true);
  }

  /** Whether the next turn will finish the write. */
  takesOverWrite(): boolean {
    if (this.isInTurn === false) return false;
    return (this.owesWrite = this.wantsTurn = true);
  }

  private takeTurn(): void {
    const { owesPull, owesWrite } = this;
    this.owesPull = this.owesWrite = this.wantsTurn = false;
    this.isInTurn = true;
    this.act(owesPull, owesWrite);
    this.isInTurn = false;
    if (this.wantsTurn) return void tick(this.onTurn);
    this.isAwake = false;
    this.wake ??= park(this.onTurn);
  }
}
