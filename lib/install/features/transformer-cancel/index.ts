// transformer.cancel(), which no browser calls yet, nor Node before 20.14. A transformer that has one is run by our code,
// between two streams of the host's; any other is left to the host.

import { extractHighWaterMark, toStrategy } from '../../../queue/strategy';
import { checkReserved, toOptionalCallback } from '../../../webidl/conversions';
import { type Callback, type Dictionary, call, create } from '../../../webidl/intrinsics';
import { defer, markHandled, promiseOf } from '../../../webidl/promises';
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

/** Has the host's prototype serve our controllers too. Returns a function that makes one. */
function shareControllers(): (makeTransform: (controller: object) => HostTransform) => [object, HostTransform] {
  const transforms = new WeakMap<object, HostTransform>();
  const { prototype } = TransformStreamDefaultController;
  wrapMember(prototype, 'desiredSize', (askHost, controller: object) => {
    const transform = transforms.get(controller);
    return transform ? transform.output.desiredSize : askHost();
  });
  for (const key of ['enqueue', 'error', 'terminate'] as const) {
    wrapMember(prototype, key, (askHost, controller: object, [argument]) => {
      const transform = transforms.get(controller);
      return transform ? transform[key](argument) : askHost();
    });
  }
  return makeTransform => {
    const controller = create(prototype);
    const transform = makeTransform(controller);
    transforms.set(controller, transform);
    return [controller, transform];
  };
}

export function addTransformerCancel(): void {
  const Host = TransformStream;
  const host = { Readable: ReadableStream, Writable: WritableStream };
  const getHiddenWritable = getterOf(Host.prototype, 'writable')!;
  const hiddenWritable = (stream: unknown): WritableStream => call(getHiddenWritable, stream) as WritableStream;
  const makeController = shareControllers();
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

    const methods = { transformer, transform, flush, cancel };
    const [controller, hostTransform] = makeController(made => new HostTransform(methods, made));
    const started = defer<unknown>();
    const joint = new Joint(hostTransform.makeSides(host, started.promise, forWritable, forReadable));
    // After a transfer the public object's queues give the backpressure.
    const { highWaterMark } = forWritable;
    const stream = new Host(joint as Transformer, { highWaterMark, size: undefined }, forReadable as QueuingStrategy);
    joints.set(stream, joint);
    // One that has room would let `WAKE_UP` through at once.
    if (!extractHighWaterMark(forReadable, 0)) {
      const writer = hiddenWritable(stream).getWriter();
      markHandled(promiseOf(writer.write(WAKE_UP)));
      writer.releaseLock();
    }
    started.resolve(start && call(start, transformer, controller));
    return stream;
  }

  for (const side of ['readable', 'writable'] as const) {
    wrapMember(Host.prototype, side, (askHost, stream) => jointOf(stream)?.sides[side] ?? askHost());
  }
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
