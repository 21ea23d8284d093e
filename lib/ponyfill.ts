export { ReadableByteStreamController, ReadableStreamBYOBRequest } from './classes/byte-controller';
export { ReadableStreamDefaultController } from './classes/readable-controller';
export { ReadableStream } from './classes/readable-stream';
export { ReadableStreamBYOBReader, ReadableStreamDefaultReader } from './classes/readers';
export { ByteLengthQueuingStrategy, CountQueuingStrategy } from './classes/strategies';
export { TransformStream, TransformStreamDefaultController } from './classes/transform-stream';
export { WritableStream, WritableStreamDefaultController } from './classes/writable-stream';
export { WritableStreamDefaultWriter } from './classes/writer';

export type {
  AbortSignal,
  QueuingStrategy,
  QueuingStrategyInit,
  QueuingStrategySizeCallback,
  ReadableStreamAsyncIterator,
  ReadableStreamBYOBReadResult,
  ReadableStreamBYOBReaderReadOptions,
  ReadableStreamDefaultReadResult,
  ReadableStreamDefaultReaderLike,
  ReadableStreamGetReaderOptions,
  ReadableStreamIteratorOptions,
  ReadableStreamLike,
  ReadableStreamReader,
  ReadableWritablePair,
  StreamPipeOptions,
  Transformer,
  TransformerCancelCallback,
  TransformerFlushCallback,
  TransformerStartCallback,
  TransformerTransformCallback,
  UnderlyingByteSource,
  UnderlyingByteSourcePullCallback,
  UnderlyingByteSourceStartCallback,
  UnderlyingSink,
  UnderlyingSinkAbortCallback,
  UnderlyingSinkCloseCallback,
  UnderlyingSinkStartCallback,
  UnderlyingSinkWriteCallback,
  UnderlyingSource,
  UnderlyingSourceCancelCallback,
  UnderlyingSourcePullCallback,
  UnderlyingSourceStartCallback,
} from './types';
