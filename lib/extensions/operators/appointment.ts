import { park, rejected } from '../../webidl/promises';
import type { Stage } from '../segment/stage';
import { hasMethod, ignore } from '../streams';

/**
 * One callback given to a user's scheduler, which may call it at once, twice, after its withdrawal, in another stream's
 * async context, or throw. Whatever it does, the callback runs at most once, in the context in which it was booked.
 */
export class Appointment {
  isOver = false;
  private isCalled = false;
  private booking: unknown;

  constructor(private readonly stage: Stage) {}

  book(schedule: (callback: () => void) => unknown, callback: () => void): void {
    const wake = park(() => {
      if (this.isOver) return;
      this.isOver = true;
      this.stage.run(callback);
    });
    try {
      this.booking = schedule(() => {
        this.isCalled = true;
        wake();
      });
    } catch (error) {
      // Reported behind the callbacks that came before it.
      this.booking = rejected(error);
    }
    // An async schedule() throws by rejecting.
    if (hasMethod(this.booking, 'then')) this.stage.follow(this.booking, ignore);
  }

  withdraw(): void {
    const { booking, isOver } = this;
    this.isOver = true;
    try {
      if (!isOver && !this.isCalled && typeof booking === 'function') booking();
    } catch (error) {
      this.stage.fail(error);
    }
  }
}
