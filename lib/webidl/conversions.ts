// https://webidl.spec.whatwg.org/#js-type-mapping
// Callers read a dictionary's members in alphabetical order, converting each before reading the next.

import { mustBe, outOfRange, wrongValue } from './errors';
import { type Callback, type Dictionary, create, isObject } from './intrinsics';
import { followsNode } from './node-habits';

const NO_MEMBERS: Dictionary = create(null);

/** An `optional object` argument: unlike a dictionary, it cannot be null. */
export function toOptionalObject(value: unknown, what: string): Dictionary {
  if (value === undefined) return NO_MEMBERS;
  if (!isObject(value)) throw mustBe(what, 'an object');
  return value;
}

export function toDictionary(value: unknown, what: string): Dictionary {
  return value === null ? NO_MEMBERS : toOptionalObject(value, what);
}

export function toOptionalCallback(value: unknown, what: string): Callback | undefined {
  if (typeof value === 'function') return value as Callback;
  if (followsNode ? value : value !== undefined) throw mustBe(what, 'a function');
  return undefined;
}

/** Whether an optional enumeration that has a single value was given. */
export function isEnumGiven(value: unknown, what: string, onlyValue: string): boolean {
  if (value !== undefined && `${value}` !== onlyValue) throw wrongValue(what, `'${onlyValue}' or left out`);
  return value !== undefined;
}

/** `[EnforceRange] unsigned long long` */
export function toCount(value: unknown, what: string): number {
  const number = +(value as number);
  if (!(number > -1 && number < 2 ** 53)) throw wrongValue(what, 'a number from 0 to 2^53 - 1');
  return number - (number % 1);
}

export function toOptionalCount(value: unknown, what: string): number | undefined {
  return value === undefined ? value : toCount(value, what);
}

/** https://tc39.es/ecma262/#sec-getmethod */
export function getMethod(object: Dictionary, key: PropertyKey, what: string): Callback | undefined {
  return toOptionalCallback(object[key] ?? undefined, what);
}

/** A member that the Standard keeps for later use. */
export function checkReserved(value: unknown, what: string): void {
  if (value !== undefined) throw outOfRange(`${what} is reserved; leave it out`);
}
