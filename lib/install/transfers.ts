// postMessage() and structuredClone() transfer our streams, by transferring the host's mirrors of them.

import { TransformStream as OwnTransform } from '../ponyfill';
import { type Callback, type Dictionary, globalObject, isObject } from '../webidl/intrinsics';
import { markHandled } from '../webidl/promises';
import { slot } from '../webidl/slot';
import { apply, define, interceptMethod, prototypeOf } from './patch';
import { type ToHost, latest, succeed } from './routing';
import { builtinModule } from './runtimes';

/** A host's TransformStream that passes its chunks through ours. */
function mirrorTransform({ readable, writable }: TransformStream): TransformStream {
  const Host = (OwnTransform as unknown as Dictionary)[slot] as typeof TransformStream;
  const writer = writable.getWriter();
  let draining: Promise<void>;
  return new Host({
    // The host calls transform() only when there is room for its output, so the output need not be held back too.
    start(controller) {
      const write = (chunk: unknown): void => controller.enqueue(chunk);
      draining = readable.pipeTo(new WritableStream({ write }));
      markHandled(
        draining.then(
          () => controller.terminate(),
          error => controller.error(error),
        ),
      );
    },
    transform: chunk => writer.write(chunk),
    flush: () => writer.close().then(() => draining),
    cancel: (reason: unknown) => writer.abort(reason),
  } as Transformer);
}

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

function isBusy(value: unknown): boolean {
  if (value instanceof OwnTransform) return isBusy(value.readable) || isBusy(value.writable);
  return (value instanceof ReadableStream || value instanceof WritableStream) && value.locked;
}

/**
 * Makes a function that calls `method` with `convert`ed arguments, and is not itself on the stack when it does. A
 * message's `source` is the window of the script that called postMessage(), so an ordinary wrapper would put this
 * window's name on every message from a frame or a popup. Here push() stores the arguments and then assigns `length`,
 * whose setter is the host's own function.
 */
function withoutFrame(method: Callback, convert: (args: unknown[]) => unknown[]): Callback {
  const given: unknown[] = [];
  let converted: unknown[] = [];
  const lazyArguments = new Proxy([], {
    get(_, key) {
      if (key === 'length') converted = convert(given.splice(0));
      return key === 'length' ? converted.length : converted.shift();
    },
  });
  const collector = Object.create(new Proxy({}, { set: (_, _index, value) => !!given.push(value) }), {
    length: { set: Reflect.apply.bind(null, method, globalObject, lazyArguments) },
  });
  return given.push.bind(collector);
}

export function bridgeTransfers(toHost: ToHost): void {
  const mirrorOf = (value: unknown): unknown => {
    const isOwnTransform = value instanceof OwnTransform && slot in value && latest(value) === value;
    return isOwnTransform ? succeed(value, mirrorTransform(value as never)) : toHost(value);
  };

  /** The transfer list is the second or third argument, or the `transfer` member of the second. */
  const convert = (args: unknown[]): unknown[] => {
    const index = args.length > 2 ? 2 : 1;
    const options = args[index];
    if (!isObject(options)) return args;
    const isList = Symbol.iterator in options;
    const given = isList ? options : options.transfer;
    if (!isObject(given) || !(Symbol.iterator in given)) return args;
    const list = Array.from(given as unknown as Iterable<unknown>);
    const refuseLocked = (value: unknown): void => {
      if (!isBusy(value)) return;
      throw new DOMException('A locked stream cannot be transferred; call releaseLock() first', 'DataCloneError');
    };
    list.map(latest).forEach(refuseLocked);
    const transfer = list.map(mirrorOf);
    // A TransformStream may have just locked one of its sides, listed beside it.
    transfer.forEach(refuseLocked);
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
  const { postMessage } = globalObject;
  if (globalObject.document && postMessage)
    define(globalObject, 'postMessage', withoutFrame(postMessage as Callback, convert));
  else takeTransfers(globalObject, 'postMessage');
}
