/** https://streams.spec.whatwg.org/#misc-abstract-ops, and the internal slots of buffers and views. */
import { assert } from './assert';
import { Call, slotReader } from './webidl/ecmascript';

export type ViewConstructor = new (buffer: ArrayBuffer, byteOffset: number, length: number) => ArrayBufferView;

export interface ViewSlots {
  buffer: ArrayBuffer;
  byteOffset: number;
  byteLength: number;
  /** 1 for a DataView. */
  elementSize: number;
  viewConstructor: ViewConstructor;
}

const TypedArrayPrototype: object = Object.getPrototypeOf(Uint8Array.prototype);
const typedArrayName = slotReader<string | undefined>(TypedArrayPrototype, Symbol.toStringTag);
const isResizable = slotReader<boolean | undefined>(ArrayBuffer.prototype, 'resizable');
const hostStructuredClone = globalThis.structuredClone;
const intrinsicTransfer: unknown = ArrayBuffer.prototype.transfer;

export const bufferByteLength = slotReader<number>(ArrayBuffer.prototype, 'byteLength');

export function viewSlots(view: ArrayBufferView): ViewSlots {
  const name = typedArrayName(view);
  const prototype = name === undefined ? DataView.prototype : TypedArrayPrototype;
  const viewConstructor = Reflect.get(globalThis, name ?? 'DataView');
  const buffer: ArrayBuffer = Reflect.get(prototype, 'buffer', view);
  // A DataView's getters throw once its buffer is detached. Every caller refuses such a view, as it does an empty one.
  const detached = isFixedLengthAndUnshared(buffer) && IsDetachedBuffer(buffer);
  return {
    buffer,
    byteOffset: detached ? 0 : Reflect.get(prototype, 'byteOffset', view),
    byteLength: detached ? 0 : Reflect.get(prototype, 'byteLength', view),
    elementSize: viewConstructor.BYTES_PER_ELEMENT ?? 1,
    viewConstructor,
  };
}

export function isFixedLengthAndUnshared(buffer: ArrayBufferLike): boolean {
  try {
    bufferByteLength(buffer);
  } catch {
    return false;
  }
  return !isResizable(buffer);
}

export function IsDetachedBuffer(buffer: ArrayBuffer): boolean {
  if (bufferByteLength(buffer) > 0) return false;
  try {
    new Uint8Array(buffer);
    return false;
  } catch {
    return true;
  }
}

/** A script cannot see [[ArrayBufferDetachKey]]. The one caller has just transferred the buffer, so it has none. */
export function CanTransferArrayBuffer(O: ArrayBuffer): boolean {
  return !IsDetachedBuffer(O);
}

export function TransferArrayBuffer(O: ArrayBuffer): ArrayBuffer {
  assert(!IsDetachedBuffer(O));
  if (intrinsicTransfer !== undefined) return Call(intrinsicTransfer, O) as ArrayBuffer;
  try {
    const transferred = hostStructuredClone(O, { transfer: [O] });
    // Node 20 copies what it cannot detach.
    if (IsDetachedBuffer(O)) return transferred;
  } catch {
    // Other hosts throw a DataCloneError, where DetachArrayBuffer throws a TypeError.
  }
  throw new TypeError('The buffer cannot be detached');
}

export function CopyDataBlockBytes(
  toBuffer: ArrayBuffer,
  toIndex: number,
  fromBuffer: ArrayBuffer,
  fromIndex: number,
  count: number,
): void {
  new Uint8Array(toBuffer, toIndex, count).set(new Uint8Array(fromBuffer, fromIndex, count));
}

export function CloneArrayBuffer(buffer: ArrayBuffer, byteOffset: number, byteLength: number): ArrayBuffer {
  const clone = new ArrayBuffer(byteLength);
  CopyDataBlockBytes(clone, 0, buffer, byteOffset, byteLength);
  return clone;
}

export function CloneAsUint8Array(O: ArrayBufferView): Uint8Array {
  const { buffer, byteOffset, byteLength } = viewSlots(O);
  assert(!IsDetachedBuffer(buffer));
  return new Uint8Array(CloneArrayBuffer(buffer, byteOffset, byteLength));
}

export function CanCopyDataBlockBytes(
  toBuffer: ArrayBuffer,
  toIndex: number,
  fromBuffer: ArrayBuffer,
  fromIndex: number,
  count: number,
): boolean {
  if (toBuffer === fromBuffer) return false;
  if (IsDetachedBuffer(toBuffer)) return false;
  if (IsDetachedBuffer(fromBuffer)) return false;
  if (toIndex + count > bufferByteLength(toBuffer)) return false;
  if (fromIndex + count > bufferByteLength(fromBuffer)) return false;
  return true;
}
