// Calls to the standard classes that go through nothing a program can patch after this module has loaded.

import * as ponyfill from '../ponyfill';
import type { Untyped } from '../types';
import { mustBe } from '../webidl/errors';
import { basePrototype } from '../webidl/genuine';
import {
  type Callback,
  type Dictionary,
  call,
  create,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  globalObject,
  isObject,
  uncurry,
} from '../webidl/intrinsics';
import { slot } from '../webidl/slot';

const { getOwnPropertyNames, prototype: objectPrototype } = Object;
const { toStringTag } = Symbol;
const getEntry = uncurry<(map: object, key: unknown) => Untyped>(WeakMap.prototype.get);
const setEntry = uncurry<(map: object, key: object, value: unknown) => void>(WeakMap.prototype.set);

export class PrivateMap<Value> {
  private readonly entries = new WeakMap();

  get(key: unknown): Value | undefined {
    return getEntry(this.entries, key);
  }

  set(key: object, value: Value): void {
    setEntry(this.entries, key, value);
  }
}

/** An interface's constructor, methods and getters by name, and its class string under `Symbol.toStringTag`. */
type Members = Record<string, Callback> & { [Symbol.toStringTag]: unknown };

const captured = new PrivateMap<Members>();

function capture(prototype: object): Members {
  const members: Members = create(null);
  const names = getOwnPropertyNames(prototype);
  for (let index = 0; index < names.length; index++) {
    const descriptor = getOwnPropertyDescriptor(prototype, names[index]);
    members[names[index]] = dictionaryMember(descriptor, 'get') ?? dictionaryMember(descriptor, 'value');
  }
  members[toStringTag as typeof Symbol.toStringTag] = getOwnPropertyDescriptor(prototype, toStringTag)?.value;
  captured.set(prototype, members);
  return members;
}

function captureClassesOf(holder: Dictionary): void {
  for (const name of Object.keys(ponyfill)) {
    const prototype = (holder[name] as Dictionary | undefined)?.prototype;
    if (isObject(prototype)) capture(prototype);
  }
}

/** What a script tag that replaces the classes leaves on them: it gives one of its streams another record. */
type SwapRecord = (stream: object, record: object) => boolean;
let scriptsSwap: SwapRecord | undefined;

/** A script tag changes the members of the host's prototypes, and may load after this module. */
export function noticeScript(): SwapRecord | undefined {
  if (scriptsSwap) return scriptsSwap;
  const mark = (globalObject.ReadableStream as Dictionary | undefined)?.[slot];
  if (typeof mark !== 'function') return undefined;
  captureClassesOf(globalObject);
  return (scriptsSwap = mark as SwapRecord);
}

captureClassesOf(ponyfill);
if (!noticeScript()) captureClassesOf(globalObject);

/** Reads a member of a dictionary, ignoring whatever has been added to Object.prototype. */
export function dictionaryMember(dictionary: unknown, key: string): Untyped {
  for (let holder = dictionary; isObject(holder) && holder !== objectPrototype; holder = getPrototypeOf(holder)) {
    if (getOwnPropertyDescriptor(holder, key)) return (dictionary as Dictionary)[key];
  }
  return undefined;
}

function classStringOf(prototype: object): unknown {
  return (
    captured.get(prototype)?.[toStringTag as typeof Symbol.toStringTag] ??
    getOwnPropertyDescriptor(prototype, toStringTag)?.value
  );
}

/** The original members of the interface, if `value` implements it. Those of a third implementation are captured late. */
export function interfaceOf(value: unknown, interfaceName: string): Members | undefined {
  noticeScript();
  const prototype = basePrototype(value, candidate => classStringOf(candidate) === interfaceName);
  return prototype && (captured.get(prototype) ?? capture(prototype));
}

export function requireInterface(value: unknown, interfaceName: string): Members {
  const members = interfaceOf(value, interfaceName);
  if (!members) throw mustBe('The argument', `a ${interfaceName}`);
  return members;
}

/** Calls one of the interface's original methods or getters. */
export function use(
  target: unknown,
  interfaceName: string,
  member: string,
  first?: unknown,
  second?: unknown,
): Untyped {
  return call(requireInterface(target, interfaceName)[member], target, first, second);
}

export const READABLE = 'ReadableStream';
export const WRITABLE = 'WritableStream';
export const TRANSFORM = 'TransformStream';
export const READER = 'ReadableStreamDefaultReader';
export const WRITER = 'WritableStreamDefaultWriter';
