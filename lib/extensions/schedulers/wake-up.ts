import type { Withdraw } from './types';

/** At most one outstanding request to the host. */
export class WakeUp {
  private outstanding: { withdraw?: Withdraw } | undefined;

  constructor(
    private readonly ask: (callback: () => void) => Withdraw,
    private readonly onWake: () => void,
  ) {}

  request(): void {
    if (this.outstanding) return;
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
