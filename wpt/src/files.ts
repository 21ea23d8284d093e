// Reading and writing the files that users keep.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { CannotRun, messageOf } from './errors.js';

function decode(bytes: Buffer): string {
  const mark = bytes.length >= 2 ? bytes.readUInt16BE() : 0;
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`it is not valid ${encoding.toUpperCase()}; save it as UTF-8`);
  }
}

/** `what` names the kind of file in messages. A byte-order mark is honoured. */
export function readJson(path: string, what: string): unknown {
  try {
    const text = decode(readFileSync(path));
    if (text.includes('\0')) throw new Error('it looks like UTF-16 without a byte-order mark; save it as UTF-8');
    return JSON.parse(text);
  } catch (error) {
    const cause = error instanceof SyntaxError ? `it is not valid JSON (${error.message})` : messageOf(error);
    throw new CannotRun(`Could not read the ${what} ${path}: ${cause}.`);
  }
}

export function writeText(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new CannotRun(`Could not write ${path}: ${messageOf(error)}`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
