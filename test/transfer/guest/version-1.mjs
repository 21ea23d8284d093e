// Version 1 of the messages, as released. Every later release must read these; never edit them.

/**
 * Stands for `{ input, jobs: Map { 'a' => transform }, error: Error('failed', { cause: output }) }`. There is a port
 * for each stream, and two for the transform stream: its readable side's, and then its writable side's.
 */
export function envelope(ports) {
  const [input, transform, output] = [{}, {}, {}];
  const error = { error: new Error('failed'), cause: output };
  const message = { input, jobs: new Map([['a', transform]]), error };
  return {
    millraceTransfer: 1,
    help: 'This message holds a stream. To receive it, load an up-to-date millrace/polyfill/transfer here too',
    kinds: ['ReadableStream', 'TransformStream', 'WritableStream'],
    ports,
    root: [message],
    streams: [input, transform, output],
    errors: [error],
    holders: [message, message.jobs, error],
  };
}

export const PORT_COUNT = 4;

export const PULL = { type: 'pull', value: undefined };
export const CHUNK = { type: 'chunk', value: 'a' };
export const CLOSE = { type: 'close', value: undefined };
export const ERROR = { type: 'error', value: 'why' };
