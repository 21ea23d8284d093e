/** ECMAScript's abstract operations, as far as a script can reach them. */

export type Method = (...args: unknown[]) => unknown;

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function Call(method: unknown, thisValue: unknown, args: unknown[] = []): unknown {
  return Reflect.apply(method as Method, thisValue, args);
}

export function GetMethod(object: Record<PropertyKey, unknown>, key: PropertyKey): Method | undefined {
  const method = object[key];
  if (method === undefined || method === null) return undefined;
  if (typeof method !== 'function') throw new TypeError(`${String(key)} is not a function`);
  return method as Method;
}

export function CreateIteratorResultObject(value: unknown, done: boolean): object {
  return { value, done };
}

/** Reads an internal slot through its built-in getter, which a program's own properties cannot shadow. */
export function slotReader<T>(prototype: object, key: PropertyKey): (object: unknown) => T {
  const getter = Object.getOwnPropertyDescriptor(prototype, key)?.get;
  return object => (getter === undefined ? undefined : Call(getter, object)) as T;
}
