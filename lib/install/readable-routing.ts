import { Mirror, type OpenReader, givesBYOB, kindOfMirror, mirrorReadable } from '../interop/mirror-readable';
import type { Dictionary } from '../webidl/intrinsics';
import { asyncIteratorKeys } from '../webidl/iteration-keys';
import { watchForOwedBytes } from './owed-bytes';
import { type Constructor, apply, define, interceptConstructor, interceptMethod } from './patch';
import { type Router, latest, route, succeed } from './routing';

type Readable = typeof ReadableStream & Constructor;

/** Routes calls between the two classes, and gives a BYOB reader on the host's bodies and blobs. */
export function routeReadables(Own: Readable, Host: Readable): Router {
  const opener =
    (stream: object): OpenReader =>
    options =>
      router.callDirectly(stream, 'getReader', [options]);
  const router = route(Own, Host, 'getReader', (Class: Readable, stream: object) =>
    mirrorReadable(Class, opener(stream), kindOfMirror(Class, opener(stream))),
  );
  const owedBytes = watchForOwedBytes(Host);

  const prepareForBYOB = (face: unknown): void => {
    const stream = latest(face);
    if (router.isHosts(stream) && owedBytes.has(face as object) && !stream.locked && !givesBYOB(opener(stream))) {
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
