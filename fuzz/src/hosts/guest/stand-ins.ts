/**
 * The host's side of a program, imitated with plain stream operations. Their results need not be the host's: they
 * only have to work the streams in the same way, on classes that the host would not accept.
 */
import { bytes, drain } from './helpers';

export type Classes = Pick<typeof globalThis, 'ReadableStream' | 'WritableStream' | 'TransformStream'>;

export function standIns(classes: Classes): object {
  const { ReadableStream, WritableStream, TransformStream } = classes;

  function streamOf(text: string): ReadableStream {
    return new ReadableStream({
      type: 'bytes',
      start(controller) {
        if (text) controller.enqueue(bytes(text));
        controller.close();
      },
    });
  }

  class Response {
    body: ReadableStream;
    constructor(body: ReadableStream | Blob | string) {
      this.body = typeof body === 'string' ? streamOf(body) : body instanceof Blob ? body.stream() : body;
      if (this.body.locked) throw new TypeError('The body is locked');
    }
    async text(): Promise<unknown[]> {
      const chunks: unknown[] = [];
      await drain(this.body.getReader(), chunk => chunks.push(chunk));
      return chunks;
    }
    clone(): Response {
      const [kept, given] = this.body.tee();
      this.body = kept;
      return new Response(given);
    }
  }

  class Request extends Response {
    constructor(input: string | Request, init?: { body: ReadableStream }) {
      super(typeof input === 'string' ? init!.body : input.body.pipeThrough(new TransformStream()));
    }
  }

  class Blob {
    constructor(private readonly parts: string[]) {}
    stream(): ReadableStream {
      return streamOf(this.parts.join(''));
    }
  }

  function transfer(stream: ReadableStream | WritableStream | ReadableWritablePair): unknown {
    if ('readable' in stream) return { readable: transfer(stream.readable), writable: transfer(stream.writable) };
    if (stream.locked) throw new TypeError('The stream is locked');
    if (stream instanceof ReadableStream) return stream.pipeThrough(new TransformStream());
    const { readable, writable } = new TransformStream();
    readable.pipeTo(stream).catch(() => {});
    return writable;
  }

  return {
    ...{ ReadableStream, WritableStream, TransformStream, Response, Request, Blob },
    CompressionStream: function () {
      return new TransformStream();
    },
    structuredClone: (stream: ReadableStream, options?: object) => options && transfer(stream),
    send: (stream: ReadableStream) => Promise.resolve(transfer(stream)),
    other: Object.create(classes, { Response: { value: Response } }),
  };
}
