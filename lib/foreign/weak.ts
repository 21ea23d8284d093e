// WebKit never collects a stream that its own source, or a reaction to one of its promises, can reach. So code that
// works on a host's streams keeps controllers and readers, and holds the streams themselves through this.

import type { Untyped } from '../types';
import { globalObject } from '../webidl/intrinsics';

export interface WeakHandle<T> {
  deref(): T | undefined;
}

export function hasBunStreams(): boolean {
  return 'readMany' in ((globalObject.ReadableStreamDefaultReader as Untyped)?.prototype ?? {});
}

/** No trial shows the leak. Only JavaScriptCore gives an error a `line`; Bun runs on it, but with streams of its own. */
export function hasWebKitStreams(): boolean {
  return 'line' in new Error() && !hasBunStreams();
}

export function holdStrongly<T>(value: T): WeakHandle<T> {
  return { deref: () => value };
}

let isNeeded: boolean | undefined;

/** Weak only in WebKit: a WeakRef keeps its target until the task ends, and a server's task may make a million streams. */
export function holdWeakly<T extends object>(value: T): WeakHandle<T> {
  isNeeded ??= typeof WeakRef === 'function' && hasWebKitStreams();
  return isNeeded ? new WeakRef(value) : holdStrongly(value);
}
