import { isWorkerd } from './host';
import type { Withdraw } from './types';

/** At most one outstanding request to the host. */
export class WakeUp {
  private outstanding: { withdraw?: Withdraw } | undefined;

  constructor(
    private readonly ask: (callback: () => void) => Withdraw,
    private readonly onWake: () => void,
  ) {}

  request(): void {
    // workerd drops the timers of an HTTP request that has ended, so none may rely on another's. Nor can it clear one.
    if (this.outstanding && !isWorkerd()) return;
    this.cancel();
    const request: { withdraw?: Withdraw } = (this.outstanding = {});
    try {
      request.withdraw = this.ask(() => {
        if (this.outstanding === request) this.outstanding = undefined;
        this.onWake();
      });
    } catch (error) {
      this.outstanding = undefined;
      throw error;
    }
  }

  cancel(): void {
    this.outstanding?.withdraw?.();
    this.outstanding = undefined;
  }
}
