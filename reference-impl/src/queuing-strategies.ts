/** https://streams.spec.whatwg.org/#qs */
import type { Callback } from './webidl/conversions';
import { PlatformObject } from './webidl/platform-objects';

export type SizeAlgorithm = (chunk: unknown) => number;

export interface QueuingStrategy {
  highWaterMark?: number;
  size?: Callback<number>;
}

// Each is made as a property so that it is named "size".
const byteLengthFunctions = { size: (chunk: { byteLength: unknown }): unknown => chunk.byteLength };
const countFunctions = { size: (): number => 1 };

export class ByteLengthQueuingStrategy extends PlatformObject {
  readonly interfaceName = 'ByteLengthQueuingStrategy';
  readonly size = byteLengthFunctions.size;
  highWaterMark!: number;

  constructorSteps(init: { highWaterMark: number }): void {
    this.highWaterMark = init.highWaterMark;
  }
}

export class CountQueuingStrategy extends PlatformObject {
  readonly interfaceName = 'CountQueuingStrategy';
  readonly size = countFunctions.size;
  highWaterMark!: number;

  constructorSteps(init: { highWaterMark: number }): void {
    this.highWaterMark = init.highWaterMark;
  }
}

export function ExtractHighWaterMark(strategy: QueuingStrategy, defaultHWM: number): number {
  const { highWaterMark } = strategy;
  if (highWaterMark === undefined) return defaultHWM;
  if (Number.isNaN(highWaterMark) || highWaterMark < 0) throw new RangeError('Invalid highWaterMark');
  return highWaterMark;
}

export function ExtractSizeAlgorithm(strategy: QueuingStrategy): SizeAlgorithm {
  const { size } = strategy;
  if (size === undefined) return () => 1;
  return chunk => size(undefined, chunk);
}
