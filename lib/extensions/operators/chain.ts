import type { QueuingStrategy, ReadableStream } from '../../ponyfill';
import type { Untyped } from '../../types';
import { OwnContext } from '../context';
import { checkReadable } from '../streams';
import type { AnyReadable } from '../types';
import { Coupling } from './coupling';
import { type Consumer, type Feed, Inlet } from './inlet';
import { Outlet, type Output, type Producer } from './outlet';
import { Relay, stageMakers } from './relay';

/** Coupled operators call each other, so a longer chain would need too much stack. */
const LONGEST_CHAIN = 32;

/** How many of the steps from `start` on can be coupled. Sizes are left to real streams. */
export function chainLength(steps: object[], start: number, strategy: QueuingStrategy): number {
  let length = 0;
  while (!strategy.size && length < LONGEST_CHAIN && stageMakers.has(steps[start + length])) length++;
  return length;
}

/** Applies operators of ours one after another, with a real stream only at the end. */
export function applyChain(source: AnyReadable, operators: object[], strategy: QueuingStrategy): ReadableStream {
  const Stream = checkReadable(source);
  const context = new OwnContext();
  let coupling: Coupling<Untyped> | undefined;
  const relays = operators.map((operator, index) => {
    const previous = coupling;
    const createFeed = (consumer: Consumer): Feed<Untyped> =>
      previous?.connect(consumer) ?? new Inlet(source, consumer);
    const createOutput = (producer: Producer, own: QueuingStrategy): Output<Untyped> =>
      index < operators.length - 1
        ? (coupling = new Coupling(Stream, own.highWaterMark!, producer))
        : new Outlet(Stream, own, producer);
    return new Relay(context, strategy, createFeed, stageMakers.get(operator)!, createOutput);
  });
  return relays[relays.length - 1].stream;
}
