// https://streams.spec.whatwg.org/#qs-api

import { toDictionary, toOptionalCallback } from '../webidl/conversions';
import { outOfRange } from '../webidl/errors';
import { setName } from '../webidl/shapes';
import type { Callback } from '../webidl/intrinsics';

export interface Strategy {
  highWaterMark: number | undefined;
  size: Callback | undefined;
}

// Arrow functions, because Web IDL's cannot be constructed either.
export const byteLengthSize = (chunk: ArrayBufferView): number => chunk.byteLength;
export const countSize = (): 1 => 1;
setName(byteLengthSize, 'size');
setName(countSize, 'size');

export function toStrategy(value: unknown): Strategy {
  const members = toDictionary(value, 'The strategy');
  const { highWaterMark } = members;
  return {
    highWaterMark: highWaterMark === undefined ? highWaterMark : +(highWaterMark as number),
    size: toOptionalCallback(members.size, 'size'),
  };
}

/** https://streams.spec.whatwg.org/#validate-and-normalize-high-water-mark */
export function extractHighWaterMark({ highWaterMark }: Strategy, fallback: number): number {
  if (!((highWaterMark ??= fallback) >= 0)) throw outOfRange('highWaterMark must be a number, 0 or more');
  return highWaterMark;
}

/** https://streams.spec.whatwg.org/#make-size-algorithm-from-size-function, or undefined where every size is 1. */
export function extractSize({ size }: Strategy): Callback | undefined {
  return size === countSize ? undefined : size;
}
