// Request, Response and fetch() take our streams as bodies.

import { Readable } from '../readable/stream';
import { recordOf } from '../webidl/interface';
import { type Dictionary, globalObject } from '../webidl/intrinsics';
import { apply, interceptConstructor, interceptGetter, interceptMethod, prototypeOf } from './patch';
import { type Router, latest } from './routing';

export function bridgeBodies({ toHost }: Router): void {
  /** The stream that a program gave, by the one the host got. */
  const given = new WeakMap<object, unknown>();

  const toBody = (body: unknown): unknown => {
    let stream = latest(body);
    // The mirror of a stream that has been read from would look fresh. The host refuses a locked one in the same way.
    if (recordOf(stream, Readable)?.disturbed)
      ((stream = new (globalObject.ReadableStream as typeof ReadableStream)()) as ReadableStream).getReader();
    stream = toHost(stream);
    if (stream !== body) given.set(stream as object, body);
    return stream;
  };
  const withRequestBody = (args: Dictionary[]): unknown[] => {
    const init = args[1];
    const original = init?.body;
    const body = toBody(original);
    if (body === original) return args;
    // The options may be frozen, inherited or another Request's getters.
    return [args[0], new Proxy({ ...init }, { get: (_, key) => (key === 'body' ? body : init[key]) })];
  };

  interceptConstructor('Response', (args, construct) => construct([toBody(args[0]), args[1]]));
  interceptConstructor('Request', (args, construct) => construct(withRequestBody(args)));
  interceptMethod(globalObject, 'fetch', (fetch, thisValue, args) => apply(fetch, thisValue, withRequestBody(args)));
  for (const className of ['Request', 'Response']) {
    interceptGetter<object>(prototypeOf(className), 'body', body => given.get(body) ?? body);
  }
}
