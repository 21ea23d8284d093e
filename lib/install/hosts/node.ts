// Node's stream utilities, and the fetch built on them, ask a web stream for its state through registered symbols.

import { Readable, ReadableState, errorReadable } from '../../readable/stream';
import type { Shell } from '../../webidl/interface';
import { type Dictionary, defineProperty, hasSymbols } from '../../webidl/intrinsics';
import { defer, markHandled, react } from '../../webidl/promises';
import { slot } from '../../webidl/slot';
import { type Writable, WritableState, errorWritable } from '../../writable/stream';
import { ownClasses } from '../classes';
import { define, prototypeOf, wrapMember } from '../patch';
import { host } from '../replace/host';

type StreamRecord = (Readable | Writable) & { endWatch?: object };

const nodeKey = (name: string): symbol => (hasSymbols ? Symbol.for(`nodejs.${name}`) : (name as never));
const ERROR_FUNCTION = nodeKey('webstream.controllerErrorFunction');

function errorRecord(record: StreamRecord, error: unknown): void {
  if (record instanceof Readable) errorReadable(record, error);
  else errorWritable(record, error);
}

function errorStream(this: Shell, error: unknown): void {
  errorRecord(this[slot] as StreamRecord, error);
}

/** addAbortSignal() would otherwise error only the host's half. Node's does nothing to a byte stream. */
export function relayErrors(face: object, record: StreamRecord): void {
  if (!(ERROR_FUNCTION in face) || (host.isNode && record instanceof Readable && record.isBytes())) return;
  try {
    (face as Dictionary)[ERROR_FUNCTION] = errorStream;
  } catch {
    // An assignment is quicker, but cannot shadow a frozen prototype's member.
    define(face, ERROR_FUNCTION, errorStream);
  }
}

/** Bun's addAbortSignal() cannot be redirected, and shows only in the `closed` promise of the host's reader or writer. */
export function relayErrorOfLock(half: { hostLock?: object }, closed: Promise<unknown>, record: StreamRecord): void {
  const { hostLock } = half;
  react(closed, undefined, error => half.hostLock === hostLock && errorRecord(record, error));
}

const ANSWERS: Record<string, (record: StreamRecord) => unknown> = {
  'stream.disturbed': record => (record as Readable).disturbed,
  'stream.errored': record =>
    record.state === (record instanceof Readable ? ReadableState.Errored : WritableState.Errored),
  'stream.readable': record => record instanceof Readable && record.state === ReadableState.Readable,
  'webstream.isClosedPromise': record => (record.endWatch ??= watchEnd(record)),
};

/** Node learns that a stream is disturbed only by asking, which is cheaper to answer than to make true. */
export function answerNode(prototype: object): void {
  for (const name of ['stream.disturbed', 'stream.errored']) {
    wrapMember(prototype, nodeKey(name), (askHost, stream: Shell) => {
      const record = stream[slot] as StreamRecord | undefined;
      return (record && ANSWERS[name](record)) || askHost();
    });
  }
}

const hasOnlyRecord = (object: Shell): boolean => !!object[slot] && Object.getOwnPropertySymbols(object).length === 1;

/** Node's way to show an object needs state that only its own have. Returning the object shows it as it is. */
export function describeToNode(name: string): void {
  wrapMember(prototypeOf(name), nodeKey('util.inspect.custom'), (show, object: Shell) =>
    !host.isBun && hasOnlyRecord(object) ? object : show(),
  );
}

function watchEnd(record: StreamRecord): object {
  const ended = defer();
  const onChange = (): void => {
    const { state, error } = record.describe();
    if (state === 'closed') ended.resolve();
    if (state === 'errored') ended.reject(error);
  };
  record.observer = { onChange, isTaken: () => false };
  markHandled(ended.promise);
  onChange();
  return ended;
}

/** Where Node's modules may be present but its classes are out of reach, ours answer all of its questions. */
export function standInForNodeStreams(): void {
  if (!hasSymbols) return;
  for (const { prototype } of [ownClasses.ReadableStream, ownClasses.WritableStream]) {
    define(prototype, ERROR_FUNCTION, errorStream);
    for (const name of Object.keys(ANSWERS)) {
      defineProperty(prototype, nodeKey(name), {
        configurable: true,
        get(this: Shell) {
          return this[slot] && ANSWERS[name](this[slot] as StreamRecord);
        },
      });
    }
  }
}
