// Jest's jsdom hides Node's stream classes, and happy-dom puts others in their place, though Node's modules are there and
// take no others.

import { type Dictionary, create, globalObject } from '../../webidl/intrinsics';
import { CLASS_NAMES, hasWorkingClass } from '../host-classes';
import { type Constructor, define, wrapConstructor, wrapMember } from '../patch';
import { builtinModule } from './node-modules';
import { hasNodeStreams } from './runtime';

const TRANSFORMS = ['TextEncoderStream', 'TextDecoderStream', 'CompressionStream', 'DecompressionStream'];

/** Every test file shares Node's class, so this realm gets a subclass that is safe to change. */
function borrow(name: string, NodeClass: Constructor): Dictionary {
  const prototype = create(NodeClass.prototype);
  const Borrowed = wrapConstructor(name, args => new NodeClass(...args), NodeClass, prototype);
  define(Borrowed, Symbol.hasInstance, function (this: Constructor, value: object) {
    return {}.isPrototypeOf.call((this.prototype === prototype ? NodeClass : this).prototype, value);
  });
  return prototype;
}

/** Gives a class a readable side whose bytes are this realm's. */
function copyOutput(prototype: object): void {
  const copies = new WeakMap<object, ReadableStream>();
  const transform: TransformerTransformCallback<Uint8Array, Uint8Array> = (bytes, controller) =>
    controller.enqueue(new Uint8Array(bytes));
  wrapMember(prototype, 'readable', (getReadable, stream: object) => {
    if (!copies.has(stream)) {
      copies.set(stream, (getReadable() as ReadableStream).pipeThrough(new TransformStream({ transform })));
    }
    return copies.get(stream);
  });
}

export function borrowNodeClasses(): void {
  const web = builtinModule('stream/web') ?? (hasNodeStreams() ? (globalObject as Record<string, Constructor>) : {});
  for (const name of [...CLASS_NAMES, ...TRANSFORMS]) {
    const NodeClass = web[name];
    if (!NodeClass) continue;
    const isPresent = globalObject[name] === NodeClass;
    // Another library's class is not ours to swap, and our text streams stand in for missing ones.
    if (!isPresent && (hasWorkingClass(name) || /^Text/.test(name))) continue;
    if (NodeClass instanceof Function) define(globalObject, name, NodeClass);
    else if (/ompression/.test(name) && !isPresent) copyOutput(borrow(name, NodeClass));
    else borrow(name, NodeClass);
  }
}

/** jsdom's FileReader would wait for a timer, which a test may have faked. */
export function bytesOfJsdomBlob(blob: Blob): Uint8Array | undefined {
  const [implementation] = Object.getOwnPropertySymbols(blob);
  return (blob as unknown as Record<symbol, { _buffer?: Uint8Array } | undefined>)[implementation]?._buffer;
}
