import { dequeueValue, enqueueValue, measureChunk } from '../queue/sized-queue';
import {
  Readable,
  callPullIfNeeded,
  canCloseOrEnqueue,
  errorReadable,
  finishClosing,
  handleQueueDrain,
  pendingReads,
} from './stream';

export class DefaultReadable extends Readable {
  /** https://streams.spec.whatwg.org/#rs-default-controller-private-pull */
  takeChunk(): unknown {
    const chunk = dequeueValue(this.queue);
    handleQueueDrain(this);
    return chunk;
  }

  peekChunk(): unknown {
    return this.queue.head;
  }

  keepChunk(chunk: unknown): void {
    enqueueValue(this, chunk, 1);
  }
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-enqueue */
export function enqueueChunk(stream: DefaultReadable, chunk: unknown): void {
  if (!canCloseOrEnqueue(stream)) return;
  if (pendingReads(stream)) {
    stream.reader!.requests.shift().chunkSteps(chunk);
  } else {
    try {
      enqueueValue(stream, chunk, measureChunk(stream, chunk));
    } catch (error) {
      errorReadable(stream, error);
      throw error;
    }
  }
  callPullIfNeeded(stream);
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-close */
export function requestClose(stream: DefaultReadable): void {
  if (!canCloseOrEnqueue(stream)) return;
  stream.closeRequested = true;
  if (!stream.queue.length) finishClosing(stream);
}
