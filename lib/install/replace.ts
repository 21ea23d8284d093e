import * as classes from '../ponyfill';
import { Readable } from '../readable/stream';
import { recordOf } from '../webidl/interface';
import { type Dictionary, globalObject } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import { bridgeBodies } from './bodies';
import { speakNodeProtocol } from './node-protocol';
import { type Constructor, canPatch, define } from './patch';
import { routeReadables } from './readable-routing';
import type { Router } from './routing';

export const CLASS_NAMES = Object.keys(classes) as (keyof typeof classes)[];

export function hasEveryClass(): boolean {
  return CLASS_NAMES.every(name => globalObject[name]);
}

/** Installs our classes. Returns the router for readable streams, if the host had any. */
export function replace(): Router | undefined {
  const HostReadable = globalObject.ReadableStream as typeof ReadableStream | undefined;
  for (const name of CLASS_NAMES) {
    const Host = globalObject[name] as Constructor | undefined;
    const Own = classes[name];
    if (Host?.prototype && canPatch) Object.setPrototypeOf(Host.prototype, Own.prototype);
    // Tells a second script that its work is done, and millrace/interop where the host's class went.
    define(Own, slot, Host);
    define(globalObject, name, Own);
  }
  speakNodeProtocol();
  if (!HostReadable || !canPatch) return;
  const router = routeReadables(classes.ReadableStream as never, HostReadable, value => recordOf(value, Readable));
  bridgeBodies(router);
  return router;
}

export function isReplaced(): boolean {
  return hasEveryClass() && slot in (globalObject.ReadableStream as Dictionary);
}
