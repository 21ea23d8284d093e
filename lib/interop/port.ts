// Carries a readable stream across a MessagePort. The receiver asks for chunks, so the sender reads no more than it wants.

import { guardAsBody } from '../foreign/body-guard';
import { ForeignReader } from '../foreign/reader';
import { ReadableStream } from '../ponyfill';
import type { ChunkOf, Untyped } from '../types';
import { globalObject } from '../webidl/intrinsics';

/** The two ends may be different versions of millrace. Add message types; never change one. */
const PROTOCOL = 1;

/** Bounds how long a sender can go without looking at its port, and so without hearing of a cancellation. */
const MOST_CHUNKS_ASKED = 1024;

/**
 * Once node:worker_threads is loaded, closing one of Deno's ports empties the other unless that is being listened to.
 * So there the receiver says that it has come, and the sender's port stays open until then.
 */
const closingDropsMessages = 'Deno' in globalObject;

/** The part of a MessagePort that is used. */
export interface Port {
  postMessage(message: unknown, transfer?: never): void;
  addEventListener(type: string, listener: (event: Untyped) => void): void;
  start(): void;
  close(): void;
}

/** Any implementation's readable stream. */
export interface SendableStream {
  getReader(): {
    readonly closed: Promise<unknown>;
    read(): Promise<{ done: false; value: Untyped } | { done: true; value?: unknown }>;
    cancel(reason?: unknown): Promise<unknown>;
    releaseLock(): void;
  };
}

/** The options of `sendStream()`. */
export interface SendOptions<R> {
  /** The objects in a chunk to move rather than copy, such as its buffer. */
  transfer?(chunk: R): object[];
}

/** The options of `receiveStream()`. */
export interface ReceiveOptions {
  /** How many chunks (bytes, for a byte stream) to fetch ahead of the reader. The default is none. */
  highWaterMark?: number;
  /** Makes a byte stream. The chunks must be typed arrays. */
  type?: 'bytes';
}

type MessageType = 'pull' | 'cancel' | 'chunk' | 'close' | 'error';

interface Message {
  millrace: number;
  type: MessageType;
  value: unknown;
  /** Cloning keeps the name of only the built-in errors, and Node 20 makes `{}` of a DOMException. */
  error?: { name: string; message: string };
}

function post(port: Port, type: MessageType, value?: unknown, transfer?: object[]): void {
  port.postMessage({ millrace: PROTOCOL, type, value }, transfer as never);
}

/** A reason always gets across: as text, if it cannot be cloned. */
function postReason(port: Port, type: MessageType, reason: unknown): void {
  const error = reason instanceof Error ? { name: `${reason.name}`, message: `${reason.message}` } : undefined;
  try {
    port.postMessage({ millrace: PROTOCOL, type, value: reason, error });
  } catch (failure) {
    const message = `The reason could not be cloned: ${(failure as Error).message}`;
    port.postMessage({ millrace: PROTOCOL, type, error: error ?? { name: 'DataCloneError', message } });
  }
}

function valueOf({ value, error }: Message): unknown {
  if (!error) return value;
  const restored = value instanceof Error ? value : new Error(error.message);
  if (restored.name !== error.name) Object.defineProperty(restored, 'name', { value: error.name, configurable: true });
  return restored;
}

/** Node fires `close` only once, perhaps before anyone listens. What shows it later is that the port cannot be referenced. */
function isClosed(port: Port & { hasRef?(): boolean; ref?(): void; unref?(): void }): boolean {
  if (port.hasRef?.() !== false) return false;
  port.ref!();
  const isOpen = port.hasRef();
  port.unref!();
  return !isOpen;
}

function listen(
  port: Port,
  onMessage: (type: MessageType, value: unknown) => void,
  onBroken: (error: Error) => void,
): void {
  port.addEventListener('message', ({ data }: { data?: Message }) => {
    if (data?.millrace === PROTOCOL) onMessage(data.type, valueOf(data));
    else onBroken(new TypeError("A message that is not the stream's arrived; give each stream a channel of its own"));
  });
  port.addEventListener('messageerror', () => onBroken(new TypeError('A chunk could not be rebuilt on this side')));
  const onClose = (): void => onBroken(new TypeError('The port was closed before the stream ended'));
  port.addEventListener('close', onClose);
  port.start();
  if (isClosed(port)) onClose();
}

function checkPort(port: Port | undefined): void {
  if (!port?.postMessage || !port.start) throw new TypeError('The port must be a MessagePort, from a MessageChannel');
}

/**
 * Sends `stream` to a `receiveStream` at the other end of `port`, then unlocks it and closes the port. Like pipeTo(),
 * fulfils when the stream has closed, and rejects with its error or with the reason the receiver cancelled it for.
 */
export function sendStream<S extends SendableStream>(
  stream: S,
  port: Port,
  options: SendOptions<ChunkOf<S>> = {},
): Promise<void> {
  return new Promise((resolve, reject) => {
    checkPort(port);
    if (!stream?.getReader) throw new TypeError('The stream to send must be a ReadableStream');
    let wanted = 0;
    let isEnding = false;
    let mayClose = !closingDropsMessages;
    let hasEnded = false;

    /** The first end wins. The receiver is told once the source has finished cancelling. */
    const end = (tell: () => unknown, settle: () => void): void => {
      if (isEnding) return;
      isEnding = true;
      Promise.resolve(tell())
        .catch(error => postReason(port, 'error', error))
        .then(() => {
          hasEnded = true;
          if (mayClose) port.close();
          reader.release();
        })
        .then(settle, settle);
    };
    const fail = (error: unknown): void => {
      const tell = (): void => postReason(port, 'error', error);
      end(
        () => reader.cancel(error).then(tell, tell),
        () => reject(error),
      );
    };
    const close = (): void => post(port, 'close');
    const readNext = (): void => {
      if (reader.isReading || isEnding || wanted < 1) return;
      wanted--;
      reader.read();
    };
    const reader = new ForeignReader(stream.getReader(), {
      onChunk(chunk) {
        try {
          if (!isEnding) post(port, 'chunk', chunk, options.transfer?.(chunk));
          readNext();
        } catch (error) {
          fail(error);
        }
      },
      onEnd: failure => (failure ? fail(failure.error) : end(close, resolve)),
    });
    listen(
      port,
      (type, value) => {
        mayClose = true;
        if (hasEnded) port.close();
        if (type === 'cancel')
          end(
            () => reader.cancel(value).then(close),
            () => reject(value),
          );
        if (type === 'pull') wanted += value as number;
        readNext();
      },
      fail,
    );
  });
}

/** The stream that `sendStream` is sending from the other end of `port`. The port is closed when the stream ends. */
export function receiveStream<R = unknown>(
  port: Port,
  { highWaterMark = 0, type }: ReceiveOptions = {},
): ReadableStream<R> {
  checkPort(port);
  let controller: ReadableByteStreamController;
  let asked = 0;
  let hasEnded = false;
  /** Settles the promise of a cancel() that is waiting for the sender. */
  let cancelling: { resolve(): void; reject(error: unknown): void } | undefined;

  const end = (): void => {
    hasEnded = true;
    port.close();
  };
  const fail = (error: unknown): void => {
    if (hasEnded) return;
    if (cancelling) cancelling.reject(error);
    else postReason(port, 'cancel', error);
    controller.error(error);
    end();
  };
  const pull = (): void => {
    // A byte stream's room is in bytes, which says nothing of how many chunks will fill it.
    const room = type ? 1 : Math.min(Math.max(Math.ceil(controller.desiredSize!), 1), MOST_CHUNKS_ASKED);
    if (room <= asked) return;
    post(port, 'pull', room - asked);
    asked = room;
  };
  const onMessage = (kind: MessageType, value: unknown): void => {
    if (kind === 'error') return fail(value);
    if (kind === 'close') {
      if (cancelling) cancelling.resolve();
      else {
        controller.close();
        controller.byobRequest?.respond(0);
      }
      end();
    } else if (kind === 'chunk' && !cancelling) {
      asked--;
      // A byte stream refuses an empty chunk.
      if (type && ArrayBuffer.isView(value) && !value.byteLength) pull();
      else controller.enqueue(value as never);
    }
  };

  const source = {
    type,
    start: (given: ReadableByteStreamController) => void (controller = given),
    pull,
    cancel: (reason: unknown) =>
      new Promise<void>((resolve, reject) => {
        if (hasEnded) return resolve();
        cancelling = { resolve, reject };
        postReason(port, 'cancel', reason);
      }),
  };
  const stream = new ReadableStream<R>(source as never, { highWaterMark });
  listen(
    port,
    (kind, value) => {
      try {
        onMessage(kind, value);
      } catch (error) {
        fail(error);
      }
    },
    fail,
  );
  if (closingDropsMessages) post(port, 'pull', 0);
  return guardAsBody(stream);
}
