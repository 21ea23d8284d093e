// The names and property attributes that Web IDL gives an interface and its members.

import { defineProperty, getOwnPropertyDescriptor, toStringTag } from './intrinsics';

export function setName(target: object | undefined, name: string): void {
  // ES5 engines do not let a function be renamed.
  if (target && (!__ES5__ || getOwnPropertyDescriptor(target, 'name')?.configurable !== false)) {
    defineProperty(target, 'name', { value: name, configurable: true });
  }
}

/** Makes operations and attributes enumerable, and sets the class string. */
export function defineMembers(target: object, className?: string): void {
  for (const key of Object.getOwnPropertyNames(target)) {
    const { get, value, configurable } = getOwnPropertyDescriptor(target, key)!;
    // Hermes gives a class fixed `caller` and `arguments` accessors of its own.
    if (key === 'constructor' || !configurable || !(get || typeof value === 'function')) continue;
    defineProperty(target, key, { enumerable: true });
    // Compiling a class to ES5 leaves its members nameless.
    if (__ES5__) setName(get ?? value, get ? `get ${key}` : key);
  }
  if (className && toStringTag) defineProperty(target, toStringTag, { value: className, configurable: true });
}
