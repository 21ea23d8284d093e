import { Mirror, type OpenReader, givesBYOB, hasByteStreams, mirrorReadable } from '../interop/mirror-readable';
import { type Dictionary, call } from '../webidl/intrinsics';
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

type Readable = typeof ReadableStream & Constructor;

/** Routes calls between the two classes, and gives a BYOB reader on the host's bodies and blobs. */
export function routeReadables(Own: Readable, Host: Readable): Router {
  const opener =
    (stream: object): OpenReader =>
    options =>
      router.callDirectly(stream, 'getReader', [options]);
  /** Whether the Fetch or File API standard makes a stream a byte stream, though the host may not. */
  const owesBytes = new WeakMap<object, boolean | undefined>();
  const marking =
    (isOwed: boolean | undefined) =>
    <T>(stream: T): T => {
      if (stream && !owesBytes.has(stream)) owesBytes.set(stream, isOwed);
      return stream;
    };
  const markOwed = marking(true);
  const markPlain = marking(false);
  const router = route(Own, Host, 'getReader', (Class: Readable, stream: object) => {
    const isBytes = givesBYOB(opener(stream)) && hasByteStreams(Class);
    return markPlain(mirrorReadable(Class, opener(stream), isBytes ? Mirror.Bytes : Mirror.Chunks));
  });

  interceptGetter(prototypeOf('Request'), 'body', markOwed);
  // Bun's bodies cannot be watched, so there any stream is taken for one unless it is known to be plain.
  const areBodiesHidden = interceptGetter(prototypeOf('Response'), 'body', markOwed) === false;
  interceptMethod(prototypeOf('Blob'), 'stream', (stream, blob) => markOwed(call(stream, blob)));
  interceptMethod(Host.prototype, 'tee', (tee, stream) =>
    (call(tee, stream) as object[]).map(marking(owesBytes.get(stream))),
  );
  if (Own === Host) {
    interceptConstructor('ReadableStream', (args, construct) => markPlain(construct(args)));
    interceptMethod(Host as never, 'from', (from, Class, args) => markPlain(apply(from, Class, args)));
    interceptGetter(prototypeOf('TransformStream'), 'readable', markPlain);
  }

  const prepareForBYOB = (face: unknown): void => {
    const stream = latest(face);
    if (
      router.isHosts(stream) &&
      (owesBytes.get(face as object) ?? areBodiesHidden) &&
      !stream.locked &&
      !givesBYOB(opener(stream))
    ) {
      succeed(stream, mirrorReadable(Own, opener(stream), Mirror.CopiedBytes));
    }
  };
  interceptMethod(Host.prototype, 'getReader', (getReader, face, args: Dictionary[]) => {
    if (args[0]?.mode === 'byob') prepareForBYOB(face);
    return apply(getReader, face, args);
  });
  for (const mode of [undefined, 'byob'] as const) {
    interceptConstructor(`ReadableStream${mode ? 'BYOB' : 'Default'}Reader`, (args, construct) => {
      if (mode) prepareForBYOB(args[0]);
      const stream = latest(args[0]);
      return Own !== Host && router.isHosts(stream) ? stream.getReader({ mode }) : construct([stream]);
    });
  }
  for (const { prototype } of [Own, Host]) define(prototype, asyncIteratorKeys()[0], prototype.values);
  return router;
}
