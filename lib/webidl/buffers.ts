// Views and buffers are measured through the built-in getters, so those of any realm work and none can lie.

import { poolSafeMove, quickestMove } from './detach';
import { invalidState, mustBe } from './errors';
import {
  type Callback,
  type Dictionary,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  globalObject,
  toStringTag,
  uncurry,
} from './intrinsics';
import { followsNode } from './node-habits';

export interface ViewConstructor {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): ArrayBufferView;
  BYTES_PER_ELEMENT?: number;
  [Symbol.species]?: ViewConstructor;
}

/** A stretch of a buffer. */
export interface ByteRange {
  buffer: ArrayBuffer;
  byteOffset: number;
  byteLength: number;
}

// An engine without typed arrays still gets every stream but byte streams.
const hasBuffers = !__ES5__ || typeof Uint8Array === 'function';
const Bytes = (hasBuffers && Uint8Array) as Uint8ArrayConstructor;
const bufferPrototype: Dictionary = hasBuffers ? (ArrayBuffer.prototype as never) : {};
const typedArrayPrototype: Dictionary = hasBuffers ? getPrototypeOf(Bytes.prototype) : {};

function getterOf<T>(prototype: object, key: PropertyKey): (target: unknown) => T {
  const getter = getOwnPropertyDescriptor(prototype, key)?.get;
  return getter ? uncurry(getter) : target => (target as Dictionary)[key] as T;
}

function rangeReader(prototype: object): (view: unknown) => ByteRange {
  const buffer = getterOf<ArrayBuffer>(prototype, 'buffer');
  const byteOffset = getterOf<number>(prototype, 'byteOffset');
  const byteLength = getterOf<number>(prototype, 'byteLength');
  return view => {
    const range = { buffer: buffer(view), byteOffset: 0, byteLength: 0 };
    if (!isFixedLength(range.buffer)) throw mustBe("A view's buffer", 'neither shared nor resizable; copy it first');
    // A DataView's getters throw once its buffer is detached.
    if (bufferLength(range.buffer)) {
      range.byteOffset = byteOffset(view);
      range.byteLength = byteLength(view);
    }
    return range;
  };
}

export const bufferLength = getterOf<number>(bufferPrototype, 'byteLength');
const isResizable = getterOf<boolean | undefined>(bufferPrototype, 'resizable');
const typedArrayName: (view: unknown) => string | undefined = toStringTag
  ? getterOf(typedArrayPrototype, toStringTag)
  : view => (view instanceof DataView ? undefined : {}.toString.call(view).slice(8, -1));
const typedArrayRange = rangeReader(typedArrayPrototype);
const dataViewRange = rangeReader(hasBuffers ? DataView.prototype : {});
const setBytes = uncurry(typedArrayPrototype.set as Callback);
const NodeBuffer = globalObject.Buffer as (Callback & { poolSize?: number }) | undefined;

function isFixedLength(buffer: ArrayBuffer): boolean {
  try {
    // Both getters throw for a SharedArrayBuffer.
    return bufferLength(buffer) >= 0 && !isResizable(buffer);
  } catch {
    return false;
  }
}

/** Converts an `ArrayBufferView` argument. A detached view comes out empty. */
export function toByteRange(view: unknown): ByteRange {
  if (!ArrayBuffer.isView(view)) throw mustBe('The bytes', 'a typed array or a DataView');
  return typedArrayName(view) ? typedArrayRange(view) : dataViewRange(view);
}

/** This realm's constructor for views of the same type. */
export function constructorOf(view: unknown): ViewConstructor {
  if (followsNode) {
    const View = (view as object).constructor as unknown as ViewConstructor;
    return View[Symbol.species] ?? View;
  }
  const name = typedArrayName(view);
  return name === 'Uint8Array' ? Bytes : (globalObject[name ?? 'DataView'] as ViewConstructor);
}

export function bytesOf(buffer: ArrayBuffer, byteOffset: number, byteLength: number): Uint8Array<ArrayBuffer> {
  return new Bytes(buffer, byteOffset, byteLength);
}

export function isDetached(buffer: ArrayBuffer): boolean {
  try {
    return !bufferLength(buffer) && !new Bytes(buffer);
  } catch {
    return true;
  }
}

/** Copies the first `count` bytes of `from`. */
export function copyBytes(to: ArrayBuffer, toOffset: number, from: ByteRange, count: number): void {
  setBytes(new Bytes(to, toOffset, count), new Bytes(from.buffer, from.byteOffset, count));
}

export function cloneRange(range: ByteRange): ByteRange {
  const { byteLength } = range;
  const buffer = new ArrayBuffer(byteLength);
  copyBytes(buffer, 0, range, byteLength);
  return { buffer, byteOffset: 0, byteLength };
}

function copyOf(buffer: ArrayBuffer): ArrayBuffer {
  return cloneRange({ buffer, byteOffset: 0, byteLength: bufferLength(buffer) }).buffer;
}

/** https://streams.spec.whatwg.org/#transfer-array-buffer */
export function transferBuffer(range: ByteRange): ArrayBuffer {
  const { buffer } = range;
  const move = mayBePooled(range) ? poolSafeMove : quickestMove;
  try {
    // A host that cannot detach gets a copy, so that writing to the old buffer still cannot change the stream.
    if (move === undefined) return copyOf(buffer);
    const moved = move(buffer);
    // Node 20 copies what it cannot detach.
    if (!bufferLength(buffer)) return moved;
  } catch {
    // Hosts disagree on the error; the Standard's is below.
  }
  throw mustBe("A view's buffer", "detachable, unlike WebAssembly memory or Node's Buffer pool; copy it first");
}

/** Node carves small Buffers out of a shared pool, which Node 26 makes up to 64 bytes larger to align it. */
function mayBePooled({ buffer, byteLength }: ByteRange): boolean {
  const poolSize = NodeBuffer?.poolSize ?? 0;
  return byteLength < poolSize / 2 && (bufferLength(buffer) - poolSize) >>> 0 <= 64;
}

/** Takes over a view's bytes by transferring its buffer, or by copying them out of Node's pool. */
export function takeBytes(view: object, range: ByteRange): ByteRange {
  if (mayBePooled(range) && view instanceof NodeBuffer!) return cloneRange(range);
  range.buffer = transferBuffer(range);
  return range;
}

export function checkNotEmpty(range: ByteRange): ByteRange {
  if (!range.byteLength) throw invalidState('The view must be at least one byte long and not detached');
  return range;
}
