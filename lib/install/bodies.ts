// Request, Response and fetch() take our streams as bodies.

import { Readable } from '../readable/stream';
import { recordOf } from '../webidl/interface';
import { type Dictionary, globalObject } from '../webidl/intrinsics';
import { rejectOnThrow } from '../webidl/promises';
import { apply, interceptConstructor, interceptGetter, interceptMethod } from './patch';
import { type Router, latest } from './routing';

export function bridgeBodies({ toHost, lockedStream }: Router): void {
  // The mirror of a stream that has been read from would look fresh. The host refuses a locked one in the same way.
  const toBody = (body: unknown): unknown =>
    recordOf(latest(body), Readable)?.disturbed ? lockedStream() : toHost(body);

  /** Has `owner.body` be the stream that the program gave, for as long as it is the one that the host got. */
  const showing = <T extends object>(owner: T, body: unknown, given: unknown): T => {
    if (body !== given) interceptGetter(owner, 'body', current => (current === body ? given : current));
    return owner;
  };

  const withRequestBody = <T extends object>(args: Dictionary[], send: (args: unknown[]) => T): T => {
    const init = args[1];
    const given = init?.body;
    const body = toBody(given);
    if (body === given) return send(args);
    // The options may be frozen, inherited, or getters that tell a program which of them the host reads.
    const keys: Dictionary = {};
    for (const key in init) keys[key] = 0;
    args[1] = new Proxy(keys, { get: (_, key) => (key === 'body' ? body : init[key]) });
    return showing(send(args), body, given);
  };

  interceptConstructor('Request', withRequestBody);
  interceptConstructor('Response', (args, construct) => {
    const body = toBody(args[0]);
    return showing(construct([body, args[1]]), body, args[0]);
  });
  interceptMethod(globalObject, 'fetch', (fetch, thisValue, args) =>
    rejectOnThrow(() => withRequestBody(args, given => apply<Promise<Response>>(fetch, thisValue, given))),
  );
}
