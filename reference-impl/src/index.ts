import * as bytes from './bytes/classes';
import * as strategies from './queuing-strategies';
import * as readable from './readable/classes';
import * as transform from './transform/classes';
import { defineInterface } from './webidl/interfaces';
import * as writable from './writable/classes';

export const ReadableStream = defineInterface(readable.ReadableStream);
export const ReadableStreamDefaultReader = defineInterface(readable.ReadableStreamDefaultReader);
export const ReadableStreamBYOBReader = defineInterface(readable.ReadableStreamBYOBReader);
export const ReadableStreamDefaultController = defineInterface(readable.ReadableStreamDefaultController);
export const ReadableByteStreamController = defineInterface(bytes.ReadableByteStreamController);
export const ReadableStreamBYOBRequest = defineInterface(bytes.ReadableStreamBYOBRequest);
export const WritableStream = defineInterface(writable.WritableStream);
export const WritableStreamDefaultWriter = defineInterface(writable.WritableStreamDefaultWriter);
export const WritableStreamDefaultController = defineInterface(writable.WritableStreamDefaultController);
export const TransformStream = defineInterface(transform.TransformStream);
export const TransformStreamDefaultController = defineInterface(transform.TransformStreamDefaultController);
export const ByteLengthQueuingStrategy = defineInterface(strategies.ByteLengthQueuingStrategy);
export const CountQueuingStrategy = defineInterface(strategies.CountQueuingStrategy);

export { probe } from './probe';
