/** Functions that programs call. Printed scripts carry their text, so each uses nothing but globals and `log`. */
import type { EventEmitter } from 'node:events';

export type Log = (label: string, value?: unknown) => void;

export function bytes(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, character => character.charCodeAt(0));
}

/** Gives one byte, through the reader's own buffer if there is one. */
export function respond(controller: ReadableByteStreamController, character: string): void {
  const request = controller.byobRequest;
  if (!request) return controller.enqueue(Uint8Array.of(character.charCodeAt(0)));
  (request.view as Uint8Array)[0] = character.charCodeAt(0);
  request.respond(1);
}

export async function drain(reader: ReadableStreamDefaultReader, onChunk: (chunk: unknown) => void): Promise<void> {
  for (let result = await reader.read(); !result.done; result = await reader.read()) onChunk(result.value);
}

/** Transfers a stream through a new channel, or else to a window. */
export function send(stream: Transferable, target?: Window): Promise<unknown> {
  if (!target) {
    const { port1, port2 } = new MessageChannel();
    port1.postMessage(stream, [stream]);
    return new Promise(resolve => (port2.onmessage = ({ data }) => resolve(data))).finally(() => port2.close());
  }
  const id = Math.random();
  target.postMessage({ id, stream }, '*', [stream]);
  return new Promise(resolve => {
    target.addEventListener('message', function receive({ data }) {
      if (data?.id !== id) return;
      target.removeEventListener('message', receive);
      resolve(data.stream);
    });
  });
}

/** Logs how one of Node's streams ends. */
export function watch(stream: EventEmitter, name: string, log: Log): EventEmitter {
  for (const event of ['error', 'end', 'finish', 'close']) stream.on(event, value => log(`${name}.${event}`, value));
  return stream;
}

export async function microtasks(count: number): Promise<void> {
  for (let done = 1; done < count; done++) await undefined;
}
