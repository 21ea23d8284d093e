import { byteLengthSize, countSize } from '../queue/strategy';
import type { QueuingStrategy, QueuingStrategyInit, Untyped } from '../types';
import { toDictionary } from '../webidl/conversions';
import { mustBe } from '../webidl/errors';
import { InternalRecord, attach, defineInterface, unwrap } from '../webidl/interface';

const BYTE_LENGTH = 'ByteLengthQueuingStrategy';
const COUNT = 'CountQueuingStrategy';

abstract class StrategyRecord extends InternalRecord {
  readonly strategyHWM: number;

  constructor(init: unknown) {
    super();
    const { highWaterMark } = toDictionary(init, 'The argument');
    if (highWaterMark === undefined)
      throw mustBe('highWaterMark', 'given, as in { highWaterMark: 16 }', 'MISSING_OPTION');
    this.strategyHWM = +(highWaterMark as number);
  }

  override describe(): object {
    return { highWaterMark: this.strategyHWM };
  }
}
class ByteLengthRecord extends StrategyRecord {}
class CountRecord extends StrategyRecord {}

/** Measures each chunk by its `byteLength`. */
export class ByteLengthQueuingStrategy implements QueuingStrategy<ArrayBufferView> {
  constructor(init: QueuingStrategyInit) {
    attach(this, new ByteLengthRecord(init));
  }

  get highWaterMark(): number {
    return unwrap(this, ByteLengthRecord, BYTE_LENGTH).strategyHWM;
  }

  get size(): (chunk: ArrayBufferView) => number {
    unwrap(this, ByteLengthRecord, BYTE_LENGTH);
    return byteLengthSize;
  }
}
defineInterface(ByteLengthQueuingStrategy, BYTE_LENGTH);

/** Counts each chunk as 1. */
export class CountQueuingStrategy implements QueuingStrategy {
  constructor(init: QueuingStrategyInit) {
    attach(this, new CountRecord(init));
  }

  get highWaterMark(): number {
    return unwrap(this, CountRecord, COUNT).strategyHWM;
  }

  get size(): (chunk?: Untyped) => 1 {
    unwrap(this, CountRecord, COUNT);
    return countSize;
  }
}
defineInterface(CountQueuingStrategy, COUNT);
