import type { Untyped } from '../../types';
import { hasMethod } from '../streams';

/** One callback given to a user's scheduler, which may call it at once, twice, after its withdrawal, or throw. */
export class Appointment {
  isOver = false;
  private booking: unknown;

  constructor(private readonly onError: (error: unknown) => void) {}

  book(schedule: (callback: () => void) => unknown, callback: () => void): void {
    try {
      this.booking = schedule(() => {
        if (this.isOver) return;
        this.isOver = true;
        callback();
      });
      // An async schedule() throws by rejecting.
      if (hasMethod(this.booking, 'then')) (this.booking as Untyped).then(undefined, this.onError);
    } catch (error) {
      this.onError(error);
    }
  }

  withdraw(): void {
    const { booking, isOver } = this;
    this.isOver = true;
    try {
      if (!isOver && typeof booking === 'function') booking();
    } catch (error) {
      this.onError(error);
    }
  }
}
