import { call, globalObject } from '../webidl/intrinsics';
import { type Constructor, apply, interceptConstructor, interceptGetter, interceptMethod, prototypeOf } from './patch';

/** Collects the streams that the Fetch and File API standards make byte streams, though the host may not. */
export function watchForOwedBytes(Host: Constructor): WeakSet<object> {
  const owed = new WeakSet<object>();
  const owe = (stream: unknown): unknown => {
    if (stream) owed.add(stream);
    return stream;
  };
  const watchBody = (owner: object): object => {
    interceptGetter(owner, 'body', owe);
    return owner;
  };
  for (const className of ['Request', 'Response']) {
    if (interceptGetter(prototypeOf(className), 'body', owe) !== false) continue;
    // Bun's getter cannot be changed, so each instance gets one of its own.
    interceptConstructor(className, (args, construct) => watchBody(construct(args)));
    interceptMethod(prototypeOf(className), 'clone', (clone, owner) => watchBody(call(clone, owner) as object));
    if (className === 'Request') continue;
    interceptMethod(globalObject, 'fetch', (fetch, thisValue, args) =>
      apply<Promise<Response>>(fetch, thisValue, args).then(watchBody),
    );
  }
  interceptMethod(prototypeOf('Blob'), 'stream', (stream, blob, args) => owe(apply(stream, blob, args)));
  interceptMethod(Host.prototype, 'tee', (tee, stream) => {
    const branches = call(tee, stream) as object[];
    return owed.has(stream) ? branches.map(owe) : branches;
  });
  return owed;
}
