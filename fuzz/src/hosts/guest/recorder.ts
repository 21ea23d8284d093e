import { FAILURE, type Trace } from '../program';

const REASON = /^why\d+$/;

/** The recorder that first saw each error, which tells whose it is if it turns up in an unhandled rejection. */
const owners = new WeakMap<object, Recorder>();

export const ownerOf = (error: unknown): Recorder | undefined => owners.get(error as object);

/** Writes down what one program sees. It leaves out messages, which the Standard does not fix. */
export class Recorder {
  readonly trace: Trace = [];
  turn = 0;
  private readonly reasons = new Set<unknown>();

  readonly log = (label: string, value?: unknown): void => this.record(label, this.describe(value));

  readonly reason = (name: string): Error => {
    const error = new Error(name);
    this.reasons.add(error);
    owners.set(error, this);
    return error;
  };

  readonly step = (label: string, run: () => unknown): void => {
    let result;
    try {
      result = run();
    } catch (error) {
      return this.record(label, `throws ${this.describe(error)}`, true);
    }
    if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') {
      return this.record(label, `returns ${this.describe(result)}`, true);
    }
    this.record(label, 'returns a promise', true);
    (result as PromiseLike<unknown>).then(
      value => this.record(label, `fulfils with ${this.describe(value)}`),
      error => this.record(label, `rejects with ${this.describe(error)}`),
    );
  };

  fail(how: string, error: unknown): void {
    this.record(FAILURE, `${how} ${this.describe(error)}`);
  }

  private record(label: string, text: string, isSynchronous = false): void {
    this.trace.push({ time: this.turn * 2 + (isSynchronous ? 0 : 1), label, text });
  }

  private describe(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value !== 'object' || value === null) return typeof value === 'function' ? 'a function' : String(value);
    if (Array.isArray(value)) return `[${value.map(item => this.describe(item)).join(', ')}]`;
    if (ArrayBuffer.isView(value)) {
      const content = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      return `bytes ${JSON.stringify(String.fromCharCode(...content))}`;
    }
    if ('message' in value && 'name' in value) return this.describeError(value as Error);
    // workerd leaves `value` out of some results.
    if ('done' in value) return `${value.done ? 'done' : 'chunk'} ${this.describe(Reflect.get(value, 'value'))}`;
    return Object.prototype.toString.call(value);
  }

  private describeError(error: Error & { code?: unknown }): string {
    if (this.reasons.has(error)) return error.message;
    if (REASON.test(error.message)) return `a copy of ${error.message}`;
    if (!owners.has(error)) owners.set(error, this);
    const code = typeof error.code === 'string' ? ` <${error.code}>` : '';
    return error.name + code + (this.reasons.has(error.cause) ? ` caused by ${this.describe(error.cause)}` : '');
  }
}
