// inspect() shows a stream after every operator. Between two stages there is none, so a stand-in is made on demand.

import type { WeakHandle } from '../../foreign/weak';
import type { ReadableDescription } from '../../protocol';
import { type Link, links, readers, standIns } from '../links';
import type { Implementation } from '../streams';
import type { Segment } from './segment';
import type { Stage } from './stage';

function describeQueue({ hasEnded, isFinished, failure, queue, next, highWaterMark }: Stage): ReadableDescription {
  const hasErrored = hasEnded && !!failure;
  return {
    state: hasErrored ? 'errored' : hasEnded ? 'closed' : 'readable',
    locked: true,
    supportsBYOB: false,
    disturbed: next!.hasRead,
    closing: isFinished && !hasEnded && !failure,
    queuedChunks: queue.length,
    desiredSize: hasErrored ? null : hasEnded ? 0 : highWaterMark - queue.length,
    pendingReads: next!.isReading ? 1 : 0,
    busy: false,
    error: hasErrored ? failure.error : undefined,
  };
}

function linkOf(segment: Segment, index: number): Link {
  const stage = segment.stages[index];
  return {
    source: () => (index && stage.isOpen ? segment.streamAfter(index - 1) : stage.input?.awaitedSource?.()),
    heldChunks: () => (stage.input?.unreadChunks?.() ?? 0) + (stage.handlers?.heldChunks?.() ?? 0),
    obstacle: () => stage.handlers?.obstacle?.() || undefined,
  };
}

function makeStandIn(segment: Segment, index: number, Stream: Implementation): object {
  const standIn = new Stream();
  standIn.getReader();
  standIns.set(standIn, () => describeQueue(segment.stages[index]));
  links.set(standIn, linkOf(segment, index));
  readers.set(standIn, { output: () => segment.streamAfter(index + 1) });
  return standIn;
}

export function showToInspect(segment: Segment, Stream: Implementation, output: WeakHandle<object>): void {
  const last = segment.stages.length - 1;
  const made: object[] = [];
  segment.streamAfter = index =>
    index === last ? output.deref() : (made[index] ??= makeStandIn(segment, index, Stream));
  links.set(output.deref()!, linkOf(segment, last));
}
