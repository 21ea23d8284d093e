// transformer.cancel(), which no browser calls yet, nor Node before 20.14. A transformer that has one is run by our code,
// between two streams of the host's; any other is left to the host.

import { extractHighWaterMark, toStrategy } from '../../../queue/strategy';
import { checkReserved, toOptionalCallback } from '../../../webidl/conversions';
import { type Callback, type Dictionary, call, create } from '../../../webidl/intrinsics';
import { defer, markHandled, tick } from '../../../webidl/promises';
import { slot } from '../../../webidl/slot';
import { define, getterOf, wrapConstructor, wrapMember } from '../../patch';
import { Joint, WAKE_UP, checkTransfers } from './joint';
import { HostTransform } from './transform';

export function lacksTransformerCancel(): boolean {
  let isRead = false;
  new TransformStream({
    get cancel() {
      return void (isRead = true);
    },
  } as Transformer);
  return !isRead;
}

/** Has a member of the host's answer with `ours` for the objects that `find` knows. */
function share<T>(
  prototype: object,
  key: string,
  find: (object: object) => T | undefined,
  ours: (found: T, argument: unknown) => unknown,
): void {
  const isWrapped = wrapMember(prototype, key, (askHost, object: object, [argument]) => {
    const found = find(object);
    return found ? ours(found, argument) : askHost();
  });
  if (!isWrapped) throw new TypeError(`The host's ${key} cannot be changed`);
}

function shareControllers(prototype: object, transforms: WeakMap<object, HostTransform>): void {
  const find = (controller: object): HostTransform | undefined => transforms.get(controller);
  share(prototype, 'desiredSize', find, transform => transform.output.desiredSize);
  share(prototype, 'enqueue', find, (transform, chunk) => transform.enqueue(chunk));
  share(prototype, 'error', find, (transform, reason) => transform.error(reason));
  share(prototype, 'terminate', find, transform => transform.terminate());
}

/** Throws if the host does not allow it, so call it inside `atomically`. */
export function addTransformerCancel(): void {
  const Host = TransformStream;
  const host = { Readable: ReadableStream, Writable: WritableStream };
  const getHiddenWritable = getterOf(Host.prototype, 'writable')!;
  const hiddenWritable = (stream: unknown): WritableStream => call(getHiddenWritable, stream) as WritableStream;
  const controllerPrototype = TransformStreamDefaultController.prototype;
  const transforms = new WeakMap<object, HostTransform>();
  const joints = new WeakMap<object, Joint>();
  let isCheckingTransfers = false;

  function jointOf(stream: unknown): Joint | undefined {
    const joint = joints.get(stream as object);
    if (joint && hiddenWritable(stream).locked) joint.join();
    return joint;
  }

  /** https://streams.spec.whatwg.org/#ts-constructor */
  function construct(transformer: Dictionary, cancel: Callback, strategies: unknown[]): TransformStream {
    const forWritable = toStrategy(strategies[0]);
    const forReadable = toStrategy(strategies[1]);
    const flush = toOptionalCallback(transformer.flush, 'flush');
    const { readableType } = transformer;
    const start = toOptionalCallback(transformer.start, 'start');
    const transform = toOptionalCallback(transformer.transform, 'transform');
    const { writableType } = transformer;
    checkReserved(readableType, 'readableType');
    checkReserved(writableType, 'writableType');

    const controller = create(controllerPrototype);
    const hostTransform = new HostTransform({ transformer, transform, flush, cancel }, controller);
    transforms.set(controller, hostTransform);
    const started = defer<unknown>();
    const joint = new Joint(hostTransform.makeSides(host, started.promise, forWritable, forReadable));
    // After a transfer the public object's queues give the backpressure.
    const { highWaterMark } = forWritable;
    const stream = new Host(joint as Transformer, { highWaterMark, size: undefined }, forReadable as QueuingStrategy);
    joints.set(stream, joint);
    if (extractHighWaterMark(forReadable, 0)) {
      // It has room, and would let `WAKE_UP` through at once. A stream that is made for transfer goes in this tick.
      tick(() => jointOf(stream));
    } else {
      const writer = hiddenWritable(stream).getWriter();
      markHandled(writer.write(WAKE_UP));
      writer.releaseLock();
    }
    started.resolve(start && call(start, transformer, controller));
    return stream;
  }

  shareControllers(controllerPrototype, transforms);
  for (const side of ['readable', 'writable'] as const)
    share(Host.prototype, side, jointOf, ({ sides }) => sides[side]);
  const Repaired = wrapConstructor('TransformStream', (args, Original) => {
    const [transformer, ...strategies] = args as [Dictionary | undefined, ...unknown[]];
    const cancel = transformer?.cancel;
    if (typeof cancel !== 'function') return new Original(...args);
    if (!isCheckingTransfers) checkTransfers(jointOf);
    isCheckingTransfers = true;
    return construct(transformer!, cancel as Callback, strategies);
  });
  // The replace script, if it follows, builds on the host's own class.
  define(Repaired, slot, Host);
}
