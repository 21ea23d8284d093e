/* eslint-disable-next-line @typescript-eslint/no-explicit-any -- the global object of an engine we know nothing about */
export const global: any = globalThis;

/** Defines a property the way Web IDL defines interfaces and ECMAScript defines methods. */
export function define(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, enumerable: false, configurable: true });
}
