/** The functions that programs call. A printed script includes those it uses, so they depend on nothing but log. */
import { log } from './log';

type Body = (...args: unknown[]) => unknown;

/** Errors are shown by type, since implementations word their messages as they like. */
export function show(value: unknown): string {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? `'${value}'` : String(value);
  if (value instanceof Error) return value.name;
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (ArrayBuffer.isView(value)) {
    if (value.buffer.byteLength === 0) return 'detached';
    const content = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return `${value.constructor.name}(${content})@${value.byteOffset}/${value.buffer.byteLength}`;
  }
  const { done, value: chunk } = value as IteratorResult<unknown>;
  return done === undefined ? 'object' : `{ done: ${done}, value: ${show(chunk)} }`;
}

export function step(label: string, action: () => unknown): void {
  try {
    const result = action();
    if (!(result instanceof Promise)) return log(`${label} returned ${show(result)}`);
    log(`${label} returned the promise of ${((result as { label?: string }).label ??= label)}`);
    result.then(
      value => log(`${label} fulfilled ${show(value)}`),
      reason => log(`${label} rejected ${show(reason)}`),
    );
  } catch (error) {
    log(`${label} threw ${show(error)}`);
  }
}

/** Logs each call. The nth call runs the nth body, and later ones run `otherwise`. */
export function callback(label: string, bodies: Body[] = [], otherwise?: Body): Body {
  return (...args) => {
    log(`${label} called with ${show(args)}`);
    return (bodies.shift() ?? otherwise)?.(...args);
  };
}

/** Logs the order in which a dictionary's members are read. */
export function spy(label: string, dictionary: object): object {
  const get = (target: object, key: string | symbol) => (log(`${label} got ${String(key)}`), Reflect.get(target, key));
  return new Proxy(dictionary, { get });
}

export function raise(reason: unknown): never {
  throw reason;
}

export async function ticks(count: number): Promise<void> {
  while (count-- > 0) await null;
}

/** Logs one line a microtask, so that the order of a trace shows when each event happens. */
export async function clock(count: number): Promise<void> {
  for (let tick = 1; tick <= count; tick++) log(`tick ${await tick}`);
}

export const held: { owner: string; resolve: (value?: unknown) => void; reject: (reason: unknown) => void }[] = [];

/** A promise that stays pending until the program calls release() with the same owner. */
export function hold(owner: string): Promise<unknown> {
  return new Promise((resolve, reject) => held.push({ owner, resolve, reject }));
}

export function release(owner: string, reason?: unknown): void {
  const index = held.findIndex(promise => promise.owner === owner);
  if (index >= 0) held.splice(index, 1)[0][reason === undefined ? 'resolve' : 'reject'](reason);
}

/** A view of `length` bytes that count up from `first`, with `margin` other bytes on each side. */
export function bytes(first: number, length: number, margin = 0): Uint8Array {
  return Uint8Array.from({ length: length + 2 * margin }, (_, i) => first + i - margin).subarray(
    margin,
    margin + length,
  );
}

export function fill<Request extends { view: Uint8Array | null }>(request: Request, first: number): Request {
  request.view?.forEach((_, i, view) => (view[i] = first + i));
  return request;
}

export function transfer(view: Uint8Array): Uint8Array {
  if (view.buffer.byteLength === 0) return view;
  return structuredClone(view, { transfer: [view.buffer as ArrayBuffer] });
}

export function iterable(symbol: symbol, iterator: object): object {
  return { [symbol]: () => iterator };
}
