import { mustBe } from '../webidl/errors';

/** Hosts run a longer timer at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

export function checkFunction(value: unknown, what: string): void {
  if (typeof value !== 'function') throw mustBe(what, 'a function');
}

export function checkBoolean(value: unknown, what: string): void {
  if (typeof value !== 'boolean') throw mustBe(what, 'true or false');
}

export function toOptions<T extends object>(value: T | undefined, what = 'The options'): Partial<T> {
  if (value != null && typeof value !== 'object') throw mustBe(what, 'an object');
  return value ?? {};
}

function checkNumber(value: number, isInRange: (value: number) => boolean, what: string, expected: string): number {
  if (typeof value !== 'number') throw mustBe(what, expected);
  if (!isInRange(value)) throw new RangeError(`${what} must be ${expected}, not ${value}`);
  return value;
}

export function checkSize(value: number, what: string): number {
  return checkNumber(value, size => size >= 0, what, 'a number, 0 or more');
}

export function checkCount(value: number, what: string, least = 1): number {
  const isCount = (count: number): boolean => Number.isSafeInteger(count) && count >= least;
  return checkNumber(value, isCount, what, `a whole number, ${least} or more`);
}

/** A count, or Infinity for no limit. */
export function checkLimit(value: number, what: string, least = 1): number {
  return value === Infinity ? value : checkCount(value, what, least);
}

export function checkAmount(value: number, what: string): number {
  return checkNumber(value, amount => amount >= 0 && amount < Infinity, what, 'a finite number, 0 or more');
}

export function checkPositive(value: number, what: string): number {
  return checkNumber(value, amount => amount > 0 && amount < Infinity, what, 'a finite number above 0');
}

export function checkDuration(value: number, what: string): number {
  const isDuration = (duration: number): boolean => duration >= 0 && duration <= LONGEST_TIMER;
  return checkNumber(value, isDuration, what, 'a number of milliseconds from 0 to 2^31 - 1');
}

export function checkChoice<T extends string>(value: T, choices: readonly T[], what: string): T {
  if (!choices.includes(value)) throw mustBe(what, `one of '${choices.join("', '")}'`);
  return value;
}

/** For what may be a string or bytes, and is not a string. It may come from another realm. */
export function toBytes(data: unknown, what: string): Uint8Array {
  if (data instanceof Uint8Array) return data;
  const view = ArrayBuffer.isView(data) ? data : undefined;
  const buffer = (view ? view.buffer : data) as ArrayBuffer;
  if (!/ArrayBuffer]$/.test({}.toString.call(buffer))) throw mustBe(what, 'a string, an ArrayBuffer or a view of one');
  return view ? new Uint8Array(buffer, view.byteOffset, view.byteLength) : new Uint8Array(buffer);
}
