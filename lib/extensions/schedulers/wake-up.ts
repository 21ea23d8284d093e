import type { Withdraw } from './types';

/** At most one outstanding request to the host. */
export class WakeUp {
  private withdraw: Withdraw | undefined;

  constructor(
    private readonly ask: (callback: () => void) => Withdraw,
    private readonly onWake: () => void,
  ) {}

  request(): void {
    this.withdraw ??= this.ask(() => {
      this.withdraw = undefined;
      this.onWake();
    });
  }

  cancel(): void {
    this.withdraw?.();
    this.withdraw = undefined;
  }
}
