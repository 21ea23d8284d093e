// The functions of Node, Bun and Deno that insist on the runtime's own streams.

import { type Dictionary, defineProperty, globalObject, isObject } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import { type Constructor, apply, define, interceptMethod } from './patch';
import { type ToHost, latest } from './routing';
import { isBusy } from './transform-routing';

/** One of Node's modules, without a `require` for bundlers to trip over. */
export function builtinModule(name: string): Record<string, Dictionary | undefined> | undefined {
  return (globalObject.process as { getBuiltinModule?(name: string): never } | undefined)?.getBuiltinModule?.(name);
}

/**
 * Node and Deno keep a stream's state under symbols, and their own code, fetch included, makes streams from the globals
 * and then looks there. One of ours answers with the state of the host's mirror of it.
 */
export function forwardInternalSlots(ownPrototype: object, Host: Constructor, toHost: ToHost): void {
  // A locked stream has no mirror. One locked stream of the host's answers for them all.
  let standIn: Dictionary | undefined;
  const hostOf = (stream: Dictionary): Dictionary => {
    const host = toHost(stream);
    return host === latest(stream) ? host : (standIn ??= host);
  };
  for (const key of Object.getOwnPropertySymbols(new Host())) {
    if (key in ownPrototype) continue;
    defineProperty(ownPrototype, key, {
      configurable: true,
      get(this: Dictionary) {
        return slot in this ? hostOf(this)[key] : undefined;
      },
      set(this: Dictionary, value: unknown) {
        // The host's streams inherit from ours, and assign these to themselves.
        if (slot in this) hostOf(this)[key] = value;
        else defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
}

/**
 * Node's fetch, if it was loaded before us, makes streams from the global class and insists that they inherit from the
 * one it saw then. So there our streams inherit from the host's, rather than the other way round.
 */
export function satisfyLoadedFetch(Own: Constructor, Host: Constructor): void {
  try {
    if (globalObject.Response) new Response('.');
  } catch {
    for (const key of Object.getOwnPropertySymbols(Host.prototype)) {
      if (!(key in Own.prototype)) define(Own.prototype, key, undefined);
    }
    Object.setPrototypeOf(Host.prototype, Object.prototype);
    Object.setPrototypeOf(Own.prototype, Host.prototype);
    define(Own, Symbol.hasInstance, function (this: Constructor, value: object) {
      return Object.prototype.isPrototypeOf.call((this === Own ? Host : this).prototype, value);
    });
  }
}

/** A runtime may only look at a writable stream, which then has a mirror and can still be piped to. */
export function pipeToSuccessors({ prototype }: Constructor): void {
  interceptMethod(prototype, 'pipeTo', (pipeTo, stream, [destination, options]: unknown[]) =>
    apply(pipeTo, stream, [latest(destination), options]),
  );
  interceptMethod(prototype, 'pipeThrough', (pipeThrough, stream, [pair, options]: unknown[]) => {
    // The getters run when the pipe asks, and in its order.
    const current = isObject(pair) && {
      get readable() {
        return pair.readable;
      },
      get writable() {
        return latest(pair.writable);
      },
    };
    return apply(pipeThrough, stream, [current || pair, options]);
  });
}

export function bridgeRuntimes(toHost: ToHost): void {
  const takeStreams = (target: unknown, key: string, convert: (value: never) => unknown = toHost): void =>
    interceptMethod(target as Dictionary, key, (method, thisValue, args: never[]) =>
      apply(
        method,
        thisValue,
        args.map(value => convert(value)),
      ),
    );

  const stream = builtinModule('stream');
  takeStreams(stream?.Readable, 'fromWeb');
  takeStreams(stream?.Writable, 'fromWeb');
  takeStreams(stream?.Duplex, 'fromWeb', (pair?: ReadableWritablePair) =>
    pair?.readable instanceof ReadableStream
      ? { readable: toHost(pair.readable), writable: toHost(pair.writable) }
      : pair,
  );
  takeStreams(globalObject.Deno, 'writeFile');
  takeStreams(globalObject.Deno, 'writeTextFile');
  if (!globalObject.Bun) return;
  for (const key of Object.keys(globalObject.Bun)) {
    if (/^(readableStreamTo|write$)/.test(key)) takeStreams(globalObject.Bun, key);
  }
  // Bun refuses a locked stream of ours, which is better than finished() waiting on a stand-in for good.
  const ifFree = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(ifFree) : isBusy(value) ? latest(value) : toHost(value);
  takeStreams(stream?.Duplex, 'from', ifFree);
  for (const key of ['pipeline', 'finished', 'compose', 'addAbortSignal']) {
    takeStreams(stream, key, ifFree);
    takeStreams(stream?.promises, key, ifFree);
  }
}
