/** Parts of the Standard that some engines lack. Each is reported once, rather than by every program that uses it. */
import type { Implementation } from './program';

type Classes = Pick<typeof globalThis, 'ReadableStream' | 'WritableStream' | 'TransformStream'>;

function readsMember(key: string, use: (dictionary: object) => unknown): boolean {
  let wasRead = false;
  use(Object.defineProperty({}, key, { get: () => void (wasRead = true) }));
  return wasRead;
}

function byobReader({ ReadableStream }: Classes): { read(view: Uint8Array<ArrayBuffer>, options: object): unknown } {
  return new ReadableStream({ type: 'bytes' }).getReader({ mode: 'byob' });
}

const DETECTORS = {
  'ReadableStream.from': ({ ReadableStream }: Classes) => 'from' in ReadableStream,
  'async iteration': ({ ReadableStream }: Classes) => 'values' in ReadableStream.prototype,
  'byte streams': (classes: Classes) => Boolean(byobReader(classes)),
  'BYOB min': (classes: Classes) => readsMember('min', options => byobReader(classes).read(new Uint8Array(1), options)),
  'transformer.cancel': ({ TransformStream }: Classes) =>
    readsMember('cancel', transformer => new TransformStream(transformer)),
  'controller.signal': ({ WritableStream }: Classes) => {
    let hasSignal = false;
    new WritableStream({ start: controller => void (hasSignal = 'signal' in controller) });
    return hasSignal;
  },
};

export type Feature = keyof typeof DETECTORS;

export function missingFeatures(implementation: Implementation): Feature[] {
  return (Object.keys(DETECTORS) as Feature[]).filter(feature => {
    try {
      return !DETECTORS[feature](implementation as Classes);
    } catch {
      return true;
    }
  });
}
