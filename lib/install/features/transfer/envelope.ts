// What travels in place of a message that holds streams.

import type { Untyped } from '../../../types';
import { type Contents, putStreamsIn, takeStreamsOut } from './contents';
import { cloneError } from './cross-realm';
import { type Side, kindOf, receive, sendSide, sidesOf } from './streams';
import { KINDS, type Kind } from './test';

/**
 * Covers the envelope and what then crosses the ports. The two ends may be different releases, so a change needs a new
 * number, and every older one must still be read.
 */
const VERSION = 1;

const HELP = 'This message holds a stream. To receive it, load an up-to-date millrace/polyfill/transfer here too';

export interface Envelope extends Contents {
  millraceTransfer: number;
  /** For a receiver that cannot open this. */
  help: string;
  /** The kind of each of `streams`. */
  kinds: Kind[];
  /** One for each side of each of `streams`. Old Firefox shuffles the event's own list. */
  ports: MessagePort[];
}

export interface Parcel {
  envelope: Envelope;
  /** What the host is to transfer for the program. */
  others: unknown[];
  /** Locks the streams and starts them flowing. Until then, dropping the parcel leaves them as they were. */
  start(): void;
}

function checkSides(sides: Side[]): void {
  if (new Set(sides).size < sides.length) {
    throw cloneError('A stream is in the transfer list twice, or beside its TransformStream; list it once');
  }
  if (sides.some(side => side.locked)) {
    throw cloneError('A locked stream cannot be transferred; call releaseLock() first, or let its pipe finish');
  }
}

/** Undefined if the host can transfer all of `list` itself. */
export function pack(message: unknown, list: unknown[], lacking: Kind[]): Parcel | undefined {
  if (!list.some(kindOf)) return undefined;
  const listed = list.map(kindOf);
  const isOurs = (_: unknown, index: number): boolean => lacking.includes(listed[index]!);
  if (!list.some(isOurs)) return undefined;

  const standIns = new Map(list.filter(isOurs).map(stream => [stream, {}]));
  const contents = takeStreamsOut(message, standIns);
  const sidesByItem = list.map((item, index) => (listed[index] ? sidesOf(item, listed[index]) : []));
  checkSides(([] as Side[]).concat(...sidesByItem));
  const sides = ([] as Side[]).concat(...sidesByItem.filter(isOurs));
  const channels = sides.map(() => new MessageChannel());
  const ports = channels.map(({ port2 }) => port2);
  return {
    envelope: { millraceTransfer: VERSION, help: HELP, kinds: listed.filter(isOurs) as Kind[], ports, ...contents },
    others: list.filter((item, index) => !isOurs(item, index)),
    start: () => sides.splice(0).forEach((side, index) => sendSide(side, channels[index].port1)),
  };
}

export function isEnvelope(data: Untyped): data is Envelope {
  return data?.millraceTransfer === VERSION;
}

/** The message and the program's own ports. Undefined for something that only resembles an envelope. */
export function unpack(envelope: Envelope, eventPorts: readonly MessagePort[]) {
  const { kinds, ports, root, streams, errors, holders } = envelope;
  if (![kinds, ports, root, streams, errors, holders].every(Array.isArray)) return undefined;
  if (!ports.every(port => eventPorts.includes(port)) || !kinds.every(kind => KINDS.includes(kind))) return undefined;
  if (ports.length !== kinds.length + kinds.filter(kind => kind === 'TransformStream').length) return undefined;
  const ownPorts = Object.freeze(eventPorts.filter(port => !ports.includes(port)));
  const unused = ports.slice();
  return {
    data: putStreamsIn(
      envelope,
      kinds.map(kind => receive(kind, unused)),
    ),
    ports: ownPorts,
  };
}
