import { hasSymbols } from './intrinsics';

/**
 * The keys an async iterator method may be under. Until a host has `Symbol.asyncIterator`, that is the symbol its usual
 * shim will install and the string that Babel's helpers fall back on.
 */
export function asyncIteratorKeys(): PropertyKey[] {
  if (!hasSymbols) return ['@@asyncIterator'];
  return Symbol.asyncIterator ? [Symbol.asyncIterator] : [Symbol.for('Symbol.asyncIterator'), '@@asyncIterator'];
}

export const iteratorKey = hasSymbols ? Symbol.iterator : '@@iterator';
