export { createFromSequence, createIdentityTransform, createProxy, pipeThrough, pipeTo, tee } from './composing';
export {
  byobRequestView,
  closeReadable,
  desiredSize,
  enqueue,
  errorStream,
  needsMoreData,
  pullFromBytes,
  signalOf,
  terminate,
} from './controlling';
export { isClosed, isDisturbed, isErrored, isLocked, isReadable } from './introspection';
export { type ReadRequest, cancel, getReader, readAllBytes, readChunk, release } from './reading';
export {
  type ByteReadableAlgorithms,
  type ReadableAlgorithms,
  type TransformAlgorithms,
  type WritableAlgorithms,
  setUpByteReadable,
  setUpReadable,
  setUpTransform,
  setUpWritable,
} from './set-up';
export { abort, closeWritable, getWriter, writeChunk } from './writing';
