import { Mirror, type OpenReader, givesBYOB, hasByteStreams, mirrorReadable } from '../interop/mirror-readable';
import { type Dictionary, call, globalObject } from '../webidl/intrinsics';
import { asyncIteratorKeys } from '../webidl/iteration-keys';
import {
  type Constructor,
  apply,
  define,
  interceptConstructor,
  interceptGetter,
  interceptMethod,
  prototypeOf,
} from './patch';
import { type Router, latest, route, succeed } from './routing';

type Readable = typeof ReadableStream;

/** Routes calls between the two classes, and gives a BYOB reader on the host's bodies and blobs. */
export function routeReadables(Own: Readable, Host: Readable, isOwn: (value: unknown) => unknown): Router {
  const opener =
    (stream: object): OpenReader =>
    options =>
      router.callDirectly(stream, 'getReader', [options]);
  const router = route(Own as never, Host as never, isOwn, 'getReader', (Class: Readable, stream: object) => {
    const isBytes = givesBYOB(opener(stream)) && hasByteStreams(Class);
    return mirrorReadable(Class, opener(stream), isBytes ? Mirror.Bytes : Mirror.Chunks);
  });

  /** Streams that the Fetch and File API standards make byte streams, though the host may not. */
  const owedBytes = new WeakSet<object>();
  const owe = (stream: unknown): unknown => {
    if (stream instanceof Host) owedBytes.add(stream);
    return stream;
  };
  for (const className of ['Request', 'Response']) interceptGetter(prototypeOf(className), 'body', owe);
  interceptMethod(prototypeOf('Blob'), 'stream', (stream, blob) => owe(call(stream, blob)));

  const hostPrototype = (Host as unknown as Constructor).prototype;
  interceptMethod(hostPrototype, 'tee', (tee, stream) => {
    const branches = call(tee, stream) as object[];
    if (owedBytes.has(stream)) branches.forEach(branch => owedBytes.add(branch));
    return branches;
  });
  interceptMethod(hostPrototype, 'getReader', (getReader, face, args: Dictionary[]) => {
    const stream = latest<ReadableStream>(face);
    if (owedBytes.has(face) && args[0]?.mode === 'byob' && !stream.locked && !givesBYOB(opener(stream))) {
      succeed(stream, mirrorReadable(Own, opener(stream), Mirror.CopiedBytes));
    }
    return apply(getReader, face, args);
  });
  for (const { prototype } of [Own, Host]) define(prototype, asyncIteratorKeys()[0], (prototype as never)['values']);

  routeLockConstructor('ReadableStreamDefaultReader', isOwn, 'getReader');
  routeLockConstructor('ReadableStreamBYOBReader', isOwn, 'getReader', { mode: 'byob' });
  return router;
}

/** `new Reader(stream)` is `stream.getReader()`, which knows what to do with any stream. */
export function routeLockConstructor(
  className: string,
  isOwn: (value: unknown) => unknown,
  lock: string,
  options?: object,
): void {
  const Stream = globalObject[className.slice(0, 14)] as Constructor;
  interceptConstructor(className, (args, construct) => {
    const stream = latest(args[0]);
    return stream instanceof Stream && !isOwn(stream)
      ? (args[0] as never as Record<string, (o: unknown) => object>)[lock](options)
      : construct([stream]);
  });
}
