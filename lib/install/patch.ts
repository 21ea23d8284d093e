// Changes to the host's objects. A proxy keeps the name, length, statics and prototype of the function it replaces.

import { type Callback, type Dictionary, defineProperty, globalObject } from '../webidl/intrinsics';

export type Constructor = { new (...args: never[]): object; prototype: Dictionary };
export type Around = (original: Callback, thisValue: never, args: never) => unknown;

/** An engine too old for proxies has no streams of its own to live beside. */
export const canPatch = !__ES5__ || typeof Proxy === 'function';

export const apply = (canPatch && Reflect.apply) as <T>(callback: Callback, thisValue: unknown, args: unknown[]) => T;

/** A property that exists stays as enumerable as it was. */
export function define(target: object, key: PropertyKey, value: unknown): void {
  defineProperty(target, key, { value, writable: true, configurable: true });
}

/** Adds an operation as Web IDL would, unless the host has it. Returns whether it was missing. */
export function addMissing(target: object, key: string, method: Callback): boolean {
  return !(key in target) && !!((target as Dictionary)[key] = method);
}

export function prototypeOf(className: string): Dictionary | undefined {
  return (globalObject[className] as Constructor | undefined)?.prototype;
}

/** Sends calls of a method through `around`, if the host has the method. */
export function interceptMethod(target: Dictionary | undefined, key: string, around: Around): void {
  if (target?.[key]) target[key] = new Proxy(target[key] as Callback, { apply: around });
}

/** Passes what a getter returns through `convert`. Returns whether the host has the getter, and let it be changed. */
export function interceptGetter<T>(
  target: object | undefined,
  key: string,
  convert: (value: T, owner: object) => unknown,
): boolean | undefined {
  const get = (target as { __lookupGetter__(key: string): Callback | undefined } | undefined)?.__lookupGetter__(key);
  return (
    get &&
    Reflect.defineProperty(target!, key, {
      configurable: true,
      get: new Proxy(get, { apply: (_, owner) => convert(apply(get, owner, []), owner) }),
    })
  );
}

/** Sends `new` of a global class through `around`, if the host has the class. */
export function interceptConstructor(
  className: string,
  around: (args: Dictionary[], construct: (args: unknown[]) => object) => object,
): void {
  const Class = globalObject[className] as Constructor | undefined;
  if (!Class) return;
  const Patched = new Proxy(Class, {
    construct: (_, args, newTarget) =>
      around(args, given => Reflect.construct(Class, given, newTarget === Patched ? Class : newTarget)),
  }) as Constructor;
  define(Class.prototype, 'constructor', Patched);
  define(globalObject, className, Patched);
}
