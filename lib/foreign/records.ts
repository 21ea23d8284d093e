import type { SharedRecord } from '../protocol';
import { slot } from '../webidl/slot';

/** The record behind an object of any copy of millrace. Undefined for another implementation's. */
export function sharedRecordOf<T extends SharedRecord>(value: unknown): T | undefined {
  const record = (value as Record<symbol, T | undefined> | undefined)?.[slot];
  return record?.shell === value ? record : undefined;
}
