/** Any function. Web IDL callbacks are checked for being callable, and no further. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Callback = (...args: any[]) => unknown;

/** An object whose properties are yet to be converted. */
export type Dictionary = Record<PropertyKey, unknown>;

export const { create, defineProperty, getOwnPropertyDescriptor, getPrototypeOf } = Object;

export const globalObject = (typeof globalThis === 'object'
  ? globalThis
  : typeof self === 'object'
    ? self
    : {}) as unknown as Dictionary;

export const hasSymbols = !__ES5__ || typeof Symbol === 'function';

export const toStringTag = hasSymbols ? Symbol.toStringTag : undefined;

export function noop(): void {}

/** Turns a built-in method into a function that takes its receiver first. */
export function uncurry<F extends Callback>(method: Callback): F {
  return noop.call.bind(method) as F;
}

/** Calls `callback` without looking up its `call` property, which a program can replace. */
export const call = uncurry<(callback: Callback, thisValue: unknown, ...args: unknown[]) => unknown>(
  noop.call as Callback,
);

export const bind = uncurry<(callback: Callback, thisValue: unknown, ...args: unknown[]) => () => void>(
  noop.bind as Callback,
);

export function isObject(value: unknown): value is Dictionary {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}
