// Jest's jsdom hides Node's stream classes, though Node's modules are there and take no others.

import { type Dictionary, create, globalObject } from '../../webidl/intrinsics';
import { type Constructor, define, wrapConstructor, wrapMember } from '../patch';

/** One of Node's modules, without a `require` for bundlers to trip over. */
export function builtinModule(name: string): Record<string, Constructor> | undefined {
  return (globalObject.process as { getBuiltinModule?(name: string): never } | undefined)?.getBuiltinModule?.(name);
}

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
  const web = builtinModule('stream/web');
  for (const name of Object.keys(web ?? {})) {
    const NodeClass = web![name];
    // Our text streams stand in for missing ones, and another library's class is not ours to swap.
    if (globalObject[name] ? globalObject[name] !== NodeClass : /^Text/.test(name)) continue;
    if (NodeClass instanceof Function) define(globalObject, name, NodeClass);
    else if (/ompression/.test(name) && !globalObject[name]) copyOutput(borrow(name, NodeClass));
    else borrow(name, NodeClass);
  }
}

/** jsdom's FileReader would wait for a timer, which a test may have faked. */
export function bytesOfJsdomBlob(blob: Blob): Uint8Array | undefined {
  const [implementation] = Object.getOwnPropertySymbols(blob);
  return (blob as unknown as Record<symbol, { _buffer?: Uint8Array } | undefined>)[implementation]?._buffer;
}
