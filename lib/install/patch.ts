// Changes to the host's objects. What replaces a function keeps its name, length and properties.

import { setName } from '../webidl/shapes';
import {
  type Callback,
  type Dictionary,
  call,
  defineProperty,
  getOwnPropertyDescriptor,
  globalObject,
} from '../webidl/intrinsics';

export type Constructor = { new (...args: unknown[]): object; prototype: Dictionary };

/** An engine too old for `Reflect` has no streams of its own to live beside. */
export const canPatch = !__ES5__ || typeof Reflect === 'object';

export const apply = (canPatch && Reflect.apply) as <T>(callback: Callback, thisValue: unknown, args: unknown[]) => T;

/** What undoes each change so far, while `atomically` runs. */
let undoings: (() => unknown)[] | undefined;

function remember(target: object, key: PropertyKey): void {
  if (!undoings) return;
  const before = getOwnPropertyDescriptor(target, key);
  undoings.push(() => (before ? defineProperty(target, key, before) : delete (target as Dictionary)[key]));
}

/**
 * Runs `change`, and never throws. If that does, as it will on a frozen class, all that it changed through this file is
 * put back. Returns whether the change was made.
 */
export function atomically(change: () => void): boolean {
  const outer = undoings;
  const own: (() => unknown)[] = (undoings = []);
  try {
    change();
    outer?.push(...own);
    return true;
  } catch {
    for (const undo of own.reverse()) undo();
    return false;
  } finally {
    undoings = outer;
  }
}

/** A property that exists stays as enumerable as it was. Some hosts' can be given a value, but not be redefined. */
export function define(target: object, key: PropertyKey, value: unknown): void {
  remember(target, key);
  const isFixed = getOwnPropertyDescriptor(target, key)?.configurable === false;
  defineProperty(target, key, isFixed ? { value } : { value, writable: true, configurable: true });
}

/** Adds an operation as Web IDL would, unless the host has it. Returns whether it was missing. */
export function addMissing(target: object, key: string, method: Callback): boolean {
  if (key in target) return false;
  remember(target, key);
  (target as Dictionary)[key] = method;
  return true;
}

export function prototypeOf(className: string): Dictionary | undefined {
  return (globalObject[className] as Constructor | undefined)?.prototype;
}

/** Nothing for a class that a test runner's sandboxes share, where a wrapper would keep each of them alive. */
export function unsharedPrototypeOf(className: string): Dictionary | undefined {
  const prototype = prototypeOf(className);
  return prototype instanceof Object ? prototype : undefined;
}

const { __lookupGetter__: lookUpGetter } = {} as { __lookupGetter__: Callback };

export function getterOf(target: object, key: PropertyKey): Callback | undefined {
  return call(lookUpGetter, target, key) as Callback | undefined;
}

/** An attribute's getter, or an operation. Either may be inherited. */
export function memberOf(target: object | undefined, key: PropertyKey): Callback | undefined {
  return target && (getterOf(target, key) ?? ((target as Dictionary)[key] as Callback | undefined));
}

/** Puts `member` on `target` in the likeness of `model`'s. Returns whether the host allowed it. */
export function defineLike(model: object, target: object, key: PropertyKey, member: Callback): boolean {
  const { name, length } = memberOf(model, key)!;
  setName(member, name);
  defineProperty(member, 'length', { value: length });
  remember(target, key);
  const flags = { enumerable: typeof key === 'string', configurable: true };
  if (getterOf(model, key)) return Reflect.defineProperty(target, key, Object.assign(flags, { get: member }));
  // Some of Bun's methods can only be assigned to.
  Reflect.defineProperty(target, key, Object.assign(flags, { writable: true }));
  return Reflect.set(target, key, member);
}

/** Sends the calls of a getter or a method through `around`. Returns whether the host has it, and let it be changed. */
export function wrapMember<This, Args extends unknown[]>(
  target: object | undefined,
  key: PropertyKey,
  around: (callOriginal: () => unknown, thisValue: This, args: Args) => unknown,
): boolean {
  const original = memberOf(target, key);
  // A method, because a plain function could be constructed.
  const { wrapper } = {
    wrapper(this: This, ...args: Args): unknown {
      return around(() => apply(original!, this, args), this, args);
    },
  };
  return !!original && defineLike(target!, target!, key, Object.assign(wrapper, original));
}

export function withPrototype<T>(object: T, prototype: object): T {
  return Object.getPrototypeOf(object) === prototype ? object : Object.setPrototypeOf(object, prototype);
}

/**
 * Makes a global class whose instances come from `make`. It has `Original`'s statics and, unless given another, its
 * prototype, so that each class's instances are the other's too.
 */
export function wrapConstructor(
  name: string,
  make: (args: unknown[], Original: Constructor) => object,
  Original = globalObject[name] as Constructor,
  prototype: object = Original.prototype,
): Constructor {
  function Wrapper(...args: unknown[]): object {
    if (!new.target) throw new TypeError(`${name} must be called with "new"`);
    return withPrototype(make(args, Original), new.target.prototype);
  }
  for (const key of Reflect.ownKeys(Original)) {
    const descriptor = key === 'prototype' ? { value: prototype, writable: false } : undefined;
    Reflect.defineProperty(Wrapper, key, descriptor ?? getOwnPropertyDescriptor(Original, key)!);
  }
  define(prototype, 'constructor', Wrapper);
  define(globalObject, name, Wrapper);
  return Wrapper as unknown as Constructor;
}
