import type { Host } from '../interpreter';

const ignore = (): void => {};

/** Node reports unhandled rejections as soon as the microtask queue is empty, so one immediate is enough. */
export const nodeHost: Host = {
  settle: () => new Promise(resolve => setImmediate(resolve)),

  captureUnhandledRejections(listener) {
    // A test runner's listener would fail the test.
    const others = process.listeners('unhandledRejection');
    for (const other of others) process.off('unhandledRejection', other);
    process.on('unhandledRejection', listener).on('rejectionHandled', ignore);
    return () => {
      process.off('unhandledRejection', listener).off('rejectionHandled', ignore);
      for (const other of others) process.on('unhandledRejection', other);
    };
  },
};
