// The transfer steps and transfer-receiving steps of the three kinds of stream, on whatever the global classes are now.

import type { Untyped } from '../../../types';
import { globalObject } from '../../../webidl/intrinsics';
import { getterOf, prototypeOf, wrapMember } from '../../patch';
import { ignore, portSink, portSource, pump } from './cross-realm';
import { KINDS, type Kind } from './test';

export type Side = ReadableStream | WritableStream;

/** The class's own getter is the brand check, and accepts another window's streams too. */
export function kindOf(value: Untyped): Kind | undefined {
  // Most transfer lists hold buffers and ports, and a getter's refusal costs an exception.
  if (Object(value) !== value || !('locked' in value || 'readable' in value)) return undefined;
  return KINDS.find(kind => {
    try {
      return (
        getterOf(prototypeOf(kind)!, kind === 'TransformStream' ? 'readable' : 'locked')!.call(value) !== undefined
      );
    } catch {
      return false;
    }
  });
}

/** Each side gets a port of its own, in this order. */
export function sidesOf(stream: Untyped, kind: Kind): Side[] {
  return kind === 'TransformStream' ? [stream.readable, stream.writable] : [stream];
}

function construct(kind: Kind, underlying: object, strategy?: object): Untyped {
  const Stream = globalObject[kind] as Untyped;
  if (!Stream)
    throw new TypeError(`A ${kind} was sent to a place that has no such class; load millrace/polyfill there`);
  return new Stream(underlying, strategy);
}

function readableFrom(port: MessagePort): ReadableStream {
  return construct('ReadableStream', portSource(port), { highWaterMark: 0 });
}

/** Locks `side`, and joins it to the stream that the other end of `port` becomes. */
export function sendSide(side: Side, port: MessagePort): void {
  ('getReader' in side ? pump(side, port) : readableFrom(port).pipeTo(side)).catch(ignore);
}

const receivedSides = new WeakMap<object, ReadableWritablePair>();

/** A getter that was saved before the first transform stream arrived shows the sides that nothing is joined to. */
const UNUSED_TRANSFORMER: Transformer = {
  start: controller =>
    controller.error(new TypeError('This TransformStream was transferred; pass on its { readable, writable } instead')),
};

/** No constructor makes a transform stream of two given sides, so its getters are taught to show them. */
function transformOf(sides: ReadableWritablePair): TransformStream {
  const stream = construct('TransformStream', UNUSED_TRANSFORMER);
  receivedSides.set(stream, sides);
  for (const name of ['readable', 'writable'] as const) {
    if (stream[name] === sides[name]) continue;
    wrapMember(
      prototypeOf('TransformStream'),
      name,
      (get, target: object) => receivedSides.get(target)?.[name] ?? get(),
    );
  }
  return stream;
}

/** Takes the ports that it needs from the front of `ports`. */
export function receive(kind: Kind, ports: MessagePort[]): object {
  if (kind === 'ReadableStream') return readableFrom(ports.shift()!);
  if (kind === 'WritableStream') return construct(kind, portSink(ports.shift()!));
  const readable = receive('ReadableStream', ports) as ReadableStream;
  return transformOf({ readable, writable: receive('WritableStream', ports) as WritableStream });
}
