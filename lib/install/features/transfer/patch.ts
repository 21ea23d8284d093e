// Changes to the host's messaging. A member that is missing or frozen is left as it is.

import type { Untyped } from '../../../types';
import { type Callback, defineProperty, getOwnPropertyDescriptor, globalObject } from '../../../webidl/intrinsics';

export function prototypeOf(className: string): Untyped {
  return (globalObject[className] as Untyped)?.prototype;
}

export function getterOf(className: string, key: string): Callback | undefined {
  return getOwnPropertyDescriptor(prototypeOf(className) ?? {}, key)?.get;
}

function likened(wrapper: Callback, { name, length }: Callback): Callback {
  return defineProperty(defineProperty(wrapper, 'name', { value: name }), 'length', { value: length });
}

/** Passes an attribute's value through `change`. Returns whether the host has it, and let it be changed. */
export function wrapGetter(
  className: string,
  key: string,
  change: (target: Untyped, value: Untyped) => unknown,
): boolean {
  const original = getterOf(className, key);
  const { get } = {
    get(): unknown {
      return change(this, original!.call(this));
    },
  };
  return !!original && Reflect.defineProperty(prototypeOf(className), key, { get: likened(get, original) });
}

/** Assigns, because some of Bun's methods cannot be redefined. */
export function wrapMethod(target: Untyped, key: string, wrap: (original: Callback) => Callback): void {
  const original = target?.[key];
  if (typeof original === 'function') Reflect.set(target, key, likened(wrap(original), original));
}
