import { sharedRecordOf } from '../../foreign/records';
import type { ReadableDescription, SharedStreamRecord, WritableDescription } from '../../protocol';
import { mustBe } from '../../webidl/errors';
import { links, readers, standIns } from '../links';
import { isWritable, readableSideOf } from '../streams';
import type { AnyReadable, AnyWritable } from '../types';

type Description =
  | ({ kind: 'readable' } & ReadableDescription)
  | ({ kind: 'writable' } & WritableDescription)
  /** Another implementation's stream. */
  | { kind: 'readable' | 'writable'; state: 'unknown'; locked: boolean };

/** The state of one stream at one moment. */
export type StreamSnapshot = Description & {
  /** How many chunks are on their way to this stream, in the operator or broadcast that feeds it. */
  heldChunks: number;
  /** The stream itself. It is not enumerable, to keep logs short. */
  readonly stream: AnyReadable | AnyWritable;
};

/** What `inspect()` returns: a snapshot of the stream, with its chain and where that is stalled. */
export type StreamReport = StreamSnapshot & {
  /** The streams joined to this one by pipes, transforms and operators, from source to destination. */
  chain: StreamSnapshot[];
  /** This stream's index in `chain`. */
  position: number;
  /** The stream in `chain` that the rest are waiting for, and why. Undefined if the chain has ended. */
  stall: { position: number; reason: string } | undefined;
};

type AnyStream = AnyReadable | AnyWritable;
type StreamRecord = SharedStreamRecord<object>;

function withStream<T extends object>(snapshot: T, stream: AnyStream): T & { stream: AnyStream } {
  return Object.defineProperty(snapshot, 'stream', { value: stream }) as T & { stream: AnyStream };
}

function snapshotOf(stream: AnyStream): StreamSnapshot {
  const kind = isWritable(stream) ? 'writable' : 'readable';
  const description = standIns.get(stream)?.() ?? sharedRecordOf<StreamRecord>(stream)?.describe();
  const details = description ?? { state: 'unknown', locked: stream.locked };
  const heldChunks = links.get(stream)?.heldChunks() ?? 0;
  return withStream({ ...({ kind, ...details } as Description), heldChunks }, stream);
}

function upstreamOf(stream: object): object | undefined {
  return links.get(stream)?.source() ?? sharedRecordOf<StreamRecord>(stream)?.neighbours()[0];
}

function downstreamOf(stream: object): object | undefined {
  return readers.get(stream)?.output() ?? sharedRecordOf<StreamRecord>(stream)?.neighbours()[1];
}

/** `seen` ends the walk where a chain is piped into itself. */
function walk(start: object, step: (stream: object) => object | undefined, seen: Set<object>): AnyStream[] {
  const streams: AnyStream[] = [];
  for (let stream = step(start); stream && !seen.has(stream); stream = step(stream)) {
    seen.add(stream);
    streams.push(stream as AnyStream);
  }
  return streams;
}

/** Demand travels upstream, so the stall is at the last stream that is not simply waiting for a chunk. */
function findStall(chain: StreamSnapshot[]): StreamReport['stall'] {
  for (let position = chain.length - 1; position >= 0; position--) {
    const snapshot = chain[position];
    const isLast = position === chain.length - 1;
    const here = (reason: string): StreamReport['stall'] => ({ position, reason });
    if (snapshot.state === 'closed' || snapshot.state === 'errored') {
      if (isLast) return undefined;
      return { position: position + 1, reason: 'its source has ended, and it has yet to end too' };
    }
    if (snapshot.state !== 'unknown' && snapshot.kind === 'writable') {
      if (snapshot.busy) return here(`its ${isLast ? 'sink' : 'transformer'} has yet to settle a promise`);
      if (position && snapshot.desiredSize! <= 0) return here('its high-water mark leaves no room for a chunk');
      continue;
    }
    if (snapshot.state !== 'unknown' && !snapshot.pendingReads) {
      if (isLast) return here(snapshot.locked ? 'its reader is not reading' : 'nothing is reading it');
      return { position: position + 1, reason: 'it is not taking chunks' };
    }
    const obstacle = links.get(snapshot.stream)?.obstacle();
    if (obstacle) return here(`it is waiting for ${obstacle}`);
  }
  const [first] = chain;
  if (first.state === 'unknown') return { position: 0, reason: "it is not millrace's, so its state cannot be seen" };
  if (first.kind === 'writable') return { position: 0, reason: 'nothing is being written to it' };
  return { position: 0, reason: `its source has ${first.busy ? 'yet to settle a promise' : 'enqueued nothing'}` };
}

/** Takes a snapshot of a stream and of its chain, disturbing neither. A pair stands for its readable side. */
export function inspect(target: AnyReadable | AnyWritable | { readonly readable: AnyReadable }): StreamReport {
  const stream = isWritable(target) ? target : readableSideOf(target);
  if (!stream) throw mustBe("inspect()'s argument", 'a ReadableStream, a WritableStream or a TransformStream');
  const seen = new Set<object>([stream]);
  const before = walk(stream, upstreamOf, seen).reverse();
  const chain = [...before, stream, ...walk(stream, downstreamOf, seen)].map(snapshotOf);
  const position = before.length;
  return withStream({ ...chain[position], position, stall: findStall(chain), chain }, stream);
}
