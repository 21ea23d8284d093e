// Public objects are shells. Each holds one record, which holds the state and points back at its shell.

import { mustBe, withCode } from './errors';
import { type Callback, defineProperty, hasSymbols } from './intrinsics';
import { defineMembers, setName } from './shapes';
import { slot } from './slot';

export abstract class InternalRecord {
  /** The public object. A copy of it, or an object inheriting from it, fails the brand check on this. */
  shell: object | undefined = undefined;

  /** What the record looks like in a console. */
  describe(): object {
    return {};
  }
}

// Inherited, so that a stream with no observer has no field for one.
(InternalRecord.prototype as { observer?: Observer }).observer = undefined;

if (hasSymbols) {
  defineProperty(InternalRecord.prototype, Symbol.for('nodejs.util.inspect.custom'), {
    // The record is not a level of nesting that the reader knows of.
    value(this: InternalRecord, depth: number | null, options: object, inspect?: Callback) {
      return inspect
        ? inspect(this.describe(), { ...options, depth: depth === null ? depth : depth + 1 })
        : this.describe();
    },
  });
}

/** Follows a stream's record. A script tag uses one to keep a stream of the host's in step with it. */
export interface Observer {
  /** The stream has just been locked, unlocked or first read, or has begun or finished ending. */
  onChange(): void;
  /** Whether the host is using the public object, which must then be treated as another implementation's. */
  isTaken(): boolean;
}

export type Shell = { [key: symbol]: InternalRecord | undefined };

export type RecordClass<T> = abstract new (...args: never[]) => T;

export function attach(shell: object, record: InternalRecord): void {
  record.shell = shell;
  // JSON and Object.keys skip a symbol; the string that stands in for one has to be hidden.
  if (hasSymbols) (shell as Shell)[slot] = record;
  else defineProperty(shell, slot, { value: record, writable: true });
}

/**
 * The brand check: the record behind `value`, if it is a shell over that kind of record. Methods called for every chunk
 * spell this out, because an engine optimises a shared function for all of its callers at once, at twice the cost.
 */
export function recordOf<T extends InternalRecord>(value: unknown, Kind: RecordClass<T>): T | undefined {
  const record = (value as Shell | undefined)?.[slot];
  return record instanceof Kind && record.shell === value ? record : undefined;
}

export function wrongThis(interfaceName: string): TypeError {
  return mustBe('Illegal invocation: "this"', `a ${interfaceName}`, 'INVALID_THIS');
}

export function unwrap<T extends InternalRecord>(value: unknown, Kind: RecordClass<T>, interfaceName: string): T {
  const record = recordOf(value, Kind);
  if (!record) throw wrongThis(interfaceName);
  return record;
}

export function illegalConstructor(): never {
  throw withCode(new TypeError('Illegal constructor: only a stream makes these'), 'ILLEGAL_CONSTRUCTOR');
}

/** The constructors behind `shellFactory`. A script tag gives them the host's prototypes. */
export const shellConstructors: { prototype: object }[] = [];

/** Makes shells without running the class's public constructor. */
export function shellFactory<T extends object>(prototype: T): (record: InternalRecord) => T {
  function Shell(): void {}
  Shell.prototype = prototype;
  shellConstructors.push(Shell);
  return record => {
    const shell = new (Shell as unknown as new () => T)();
    attach(shell, record);
    return shell;
  };
}

/** Gives a class its Web IDL shape. The name is passed in because minifiers rename classes. */
export function defineInterface(Interface: { prototype: object }, name: string): void {
  setName(Interface, name);
  if (__ES5__) defineProperty(Interface, 'prototype', { writable: false });
  defineMembers(Interface.prototype, name);
}
