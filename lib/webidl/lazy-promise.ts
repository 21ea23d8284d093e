import { type Deferred, defer, markHandled } from './promises';

/** A `ready` or `closed` attribute: plain state until a program asks for the promise. Rejections count as handled. */
export class LazyPromise {
  private isPending = true;
  /** A function, so that an error nobody sees never pays for its stack trace. */
  private getReason: (() => unknown) | undefined = undefined;
  private deferred: Deferred | undefined = undefined;

  get(): Promise<void> {
    if (!this.deferred) {
      this.deferred = defer();
      if (!this.isPending) this.settle();
    }
    return this.deferred.promise;
  }

  /** Replaces a settled promise with a pending one. */
  renew(): void {
    if (this.isPending) return;
    this.isPending = true;
    this.getReason = this.deferred = undefined;
  }

  /** Does nothing to a settled promise. */
  resolve(): void {
    if (this.isPending) this.settle();
  }

  /** Rejects a pending promise, and replaces a settled one with a rejected one. */
  reject(getReason: () => unknown): void {
    this.renew();
    this.getReason = getReason;
    this.settle();
  }

  private settle(): void {
    const { deferred, getReason } = this;
    this.isPending = false;
    if (!deferred) return;
    if (getReason) {
      deferred.reject(getReason());
      markHandled(deferred.promise);
    } else {
      deferred.resolve();
    }
  }
}
