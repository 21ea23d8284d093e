// postMessage() and structuredClone() transfer our streams, by transferring the host's mirrors of them.

import { type Dictionary, globalObject, isObject } from '../webidl/intrinsics';
import { apply, interceptMethod, prototypeOf } from './patch';
import { type Stream, type ToHost, latest } from './routing';
import { builtinModule } from './runtimes';
import { isBusy } from './transform-routing';

/** Copies a message as far as structured cloning would look into it. `copies` starts out holding the substitutions. */
function substitute(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (copies.has(value)) return copies.get(value);
  const kind = {}.toString.call(value).slice(8, -1);
  if (kind === 'Map' || kind === 'Set') {
    const copy = kind === 'Map' ? new Map() : new Set();
    copies.set(value, copy);
    (value as Map<unknown, unknown>).forEach((item, key) => {
      if (copy instanceof Map) copy.set(substitute(key, copies), substitute(item, copies));
      else copy.add(substitute(item, copies));
    });
    return copy;
  }
  if (kind !== 'Object' && kind !== 'Array') return value;
  const copy: Dictionary = kind === 'Array' ? Array((value as unknown[]).length) : Object.create(null);
  copies.set(value, copy);
  for (const key of Object.keys(value as object)) copy[key] = substitute((value as Dictionary)[key], copies);
  return copy;
}

function refuseLocked(): never {
  throw new DOMException('A locked stream cannot be transferred; call releaseLock() first', 'DataCloneError');
}

export function bridgeTransfers(toHost: ToHost): void {
  /** The transfer list is the second or third argument, or the `transfer` member of the second. */
  const convert = (args: unknown[]): unknown[] => {
    const index = args.length > 2 ? 2 : 1;
    const options = args[index];
    if (!isObject(options)) return args;
    const isList = Symbol.iterator in options;
    const given = isList ? options : options.transfer;
    if (!isObject(given) || !(Symbol.iterator in given)) return args;
    const list = Array.from(given as unknown as Iterable<unknown>);
    if (list.map(latest).some(isBusy)) refuseLocked();
    const transfer = list.map(value => toHost(value));
    // A TransformStream may have just locked one of its sides, listed beside it.
    if (transfer.some(value => (value as Stream | undefined)?.locked)) refuseLocked();
    const copies = new Map<unknown, unknown>();
    list.forEach((value, at) => value !== transfer[at] && copies.set(value, transfer[at]));
    if (copies.size) args[0] = substitute(args[0], copies);
    args[index] = isList ? transfer : Object.create(options, { transfer: { value: transfer } });
    return args;
  };

  const takeTransfers = (target: Dictionary | undefined, key: string): void =>
    interceptMethod(target, key, (method, thisValue, args) => apply(method, thisValue, convert(args)));
  takeTransfers(globalObject, 'structuredClone');
  for (const name of ['MessagePort', 'Worker', 'ServiceWorker', 'Client'])
    takeTransfers(prototypeOf(name), 'postMessage');
  const workerPrototype = builtinModule('worker_threads')?.Worker?.prototype as Dictionary | undefined;
  takeTransfers(workerPrototype, 'postMessage');
  // A window's postMessage() is left alone: a message's `source` is the window of the function that called it, so a
  // wrapper would put this window's name on every message from a frame or a popup.
  if (!globalObject.document) takeTransfers(globalObject, 'postMessage');
}
