// The two ends of a stream that crosses a port. https://streams.spec.whatwg.org/#transferrable-streams
// The sources and sinks here never see their streams: WebKit does not collect one that its source can reach.

type MessageType = 'pull' | 'chunk' | 'close' | 'error';

interface PortSink {
  start(controller: { error(error: unknown): void }): void;
  write(chunk: unknown): Promise<void>;
  close(): void;
  abort(reason: unknown): void;
}

export function cloneError(message: string): DOMException {
  return new DOMException(message, 'DataCloneError');
}

export function ignore(): void {}

function disentangle(port: MessagePort): void {
  port.onmessage = port.onmessageerror = null;
  port.close();
}

function sendError(port: MessagePort, error: unknown): void {
  try {
    port.postMessage({ type: 'error', value: error });
  } catch {
    // Old hosts cannot clone an error, and the other end would wait for ever.
    port.postMessage({ type: 'error', value: `${error}` });
  }
  disentangle(port);
}

/** If `value` cannot be cloned, both ends fail with that error. */
function send(port: MessagePort, type: MessageType, value?: unknown): void {
  try {
    port.postMessage({ type, value });
  } catch (error) {
    sendError(port, error);
    throw error;
  }
  if (type === 'close' || type === 'error') disentangle(port);
}

function listen(port: MessagePort, onMessage: (type: MessageType, value: unknown) => void): void {
  port.onmessage = ({ data }) => {
    const type = data?.type;
    if (type === 'close' || type === 'error') disentangle(port);
    onMessage(type, data?.value);
  };
  port.onmessageerror = () => {
    const error = cloneError('A chunk of a transferred stream could not be rebuilt on the other side');
    sendError(port, error);
    onMessage('error', error);
  };
}

/** https://streams.spec.whatwg.org/#abstract-opdef-setupcrossrealmtransformreadable */
export function portSource(port: MessagePort): UnderlyingDefaultSource {
  return {
    start: controller =>
      listen(port, (type, value) => {
        if (type === 'chunk') controller.enqueue(value);
        else if (type === 'close') controller.close();
        else if (type === 'error') controller.error(value);
      }),
    pull: () => send(port, 'pull'),
    cancel: reason => send(port, 'error', reason),
  };
}

/** https://streams.spec.whatwg.org/#abstract-opdef-setupcrossrealmtransformwritable */
export function portSink(port: MessagePort): PortSink {
  let isWanted = false;
  let hasFailed = false;
  let wake = ignore;
  return {
    start: controller =>
      listen(port, (type, value) => {
        if (type !== 'pull' && type !== 'error') return;
        hasFailed = type === 'error';
        if (hasFailed) controller.error(value);
        isWanted = true;
        wake();
      }),
    async write(chunk) {
      await (isWanted || new Promise<void>(resolve => (wake = resolve)));
      isWanted = false;
      if (!hasFailed) send(port, 'chunk', chunk);
    },
    close: () => send(port, 'close'),
    abort: reason => send(port, 'error', reason),
  };
}

/** The Standard's pipe into a `portSink`, without the `pipeTo` and `WritableStream` that Firefox before 100 lacks. */
export async function pump(stream: ReadableStream, port: MessagePort): Promise<void> {
  const reader = stream.getReader();
  const sink = portSink(port);
  const cancel = (reason: unknown): void => void reader.cancel(reason).catch(ignore);
  sink.start({ error: cancel });
  try {
    for (let result; !(result = await reader.read()).done;) await sink.write(result.value);
    sink.close();
  } catch (error) {
    cancel(error);
    sink.abort(error);
  } finally {
    reader.releaseLock();
  }
}
