import * as classes from '../ponyfill';
import { type Dictionary, globalObject } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import { bridgeBodies } from './bodies';
import { addIteration } from './iteration';
import { speakNodeProtocol } from './node-protocol';
import { type Constructor, canPatch, define, interceptConstructor, prototypeOf } from './patch';
import { routeReadables } from './readable-routing';
import { type Router, latest } from './routing';

const CLASS_NAMES = Object.keys(classes) as (keyof typeof classes)[];

export function hasEveryClass(): boolean {
  return CLASS_NAMES.every(name => globalObject[name]);
}

/** Installs our classes. Returns the router for readable streams, if the host had any. */
export function replace(): Router | undefined {
  const HostReadable = canPatch && (globalObject.ReadableStream as Constructor | undefined);
  const HostWritable = canPatch && (globalObject.WritableStream as typeof WritableStream | undefined);
  if (HostReadable) addIteration(HostReadable.prototype);
  for (const name of CLASS_NAMES) {
    const hostPrototype = canPatch && prototypeOf(name);
    const Own = classes[name];
    if (hostPrototype) Object.setPrototypeOf(hostPrototype, Own.prototype);
    // Tells a second script that its work is done, and millrace/interop where the host's class went.
    define(Own, slot, globalObject[name]);
    define(globalObject, name, Own);
  }
  speakNodeProtocol();
  if (HostWritable) {
    interceptConstructor('WritableStreamDefaultWriter', (args, construct) => {
      const stream = latest<unknown>(args[0]);
      return stream instanceof HostWritable ? stream.getWriter() : construct([stream]);
    });
  }
  if (!HostReadable) return;
  const router = routeReadables(classes.ReadableStream as never, HostReadable as never);
  bridgeBodies(router);
  return router;
}

export function isReplaced(): boolean {
  return hasEveryClass() && slot in (globalObject.ReadableStream as Dictionary);
}
