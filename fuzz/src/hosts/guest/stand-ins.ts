/**
 * The host's side of a program, imitated with plain stream operations. Their results need not be the host's: they
 * only have to work the streams in the same way, on classes that the host would not accept.
 */
import { bytes, drain, type Log } from './helpers';

export type Classes = Pick<typeof globalThis, 'ReadableStream' | 'WritableStream' | 'TransformStream'>;

/** No plain operation asks whether a stream is disturbed. What its source has been asked for tells much the same. */
function watchSources(Class: Classes['ReadableStream']) {
  const sources: { controller?: ReadableStreamController<unknown>; pulls: number }[] = [];
  function watched({ start, pull, ...rest }: UnderlyingSource): UnderlyingSource {
    const source: (typeof sources)[number] = { pulls: 0 };
    sources.push(source);
    return {
      ...rest,
      start: controller => start?.((source.controller = controller)),
      pull(controller) {
        source.pulls++;
        return pull?.(controller);
      },
    };
  }
  return {
    ReadableStream: new Proxy(Class, { construct: (_, [source, strategy]) => new Class(watched(source), strategy) }),
    demand: () => sources.map(({ controller, pulls }) => [controller?.desiredSize, pulls]),
  };
}

export function standIns(classes: Classes, log: Log): object {
  const { WritableStream, TransformStream } = classes;
  const { ReadableStream, demand } = watchSources(classes.ReadableStream);

  function streamOf(text: string): ReadableStream {
    return new ReadableStream({
      type: 'bytes',
      pull(controller) {
        if (text) controller.enqueue(bytes(text));
        controller.close();
        controller.byobRequest?.respond(0);
      },
    });
  }

  class Response {
    body: ReadableStream;
    constructor(body: ReadableStream | Blob | string) {
      this.body = typeof body === 'string' ? streamOf(body) : body instanceof Blob ? body.stream() : body;
      if (this.body.locked) throw new TypeError('The body is locked');
      log('Response', demand());
    }
    get bodyUsed(): unknown {
      return demand();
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
    ...{ ReadableStream, WritableStream, TransformStream, Response, Request, Blob, demand },
    // A compressor takes small writes, and closes, with no reader.
    CompressionStream: function () {
      return new TransformStream({}, {}, { highWaterMark: Infinity });
    },
    structuredClone: (stream: ReadableStream, options?: object) => options && transfer(stream),
    send: (stream: ReadableStream) => Promise.resolve(transfer(stream)),
    other: Object.create(classes, { Response: { value: Response }, ReadableStream: { value: ReadableStream } }),
  };
}
