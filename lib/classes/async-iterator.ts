import { StreamIterator } from '../readable/iterator';
import { presumedAsyncIteratorPrototype } from '../webidl/async-iterator-prototype';
import { type Shell, shellFactory, wrongThis } from '../webidl/interface';
import { defineMembers } from '../webidl/shapes';
import { type Callback, defineProperty, noop } from '../webidl/intrinsics';
import { asyncIteratorKeys } from '../webidl/iteration-keys';
import { rejected } from '../webidl/promises';
import { slot } from '../webidl/slot';

const NAME = 'ReadableStream AsyncIterator';

function iteratorOf(shell: unknown): StreamIterator | undefined {
  const iterator = (shell as Shell | undefined)?.[slot];
  return iterator?.shell === shell && iterator instanceof StreamIterator ? iterator : undefined;
}

const iteratorPrototype = {
  next(): Promise<unknown> {
    return iteratorOf(this)?.next() ?? rejected(wrongThis(NAME));
  },
  return(value: unknown): Promise<unknown> {
    return iteratorOf(this)?.return(value) ?? rejected(wrongThis(NAME));
  },
};
defineMembers(iteratorPrototype, NAME);

const hasIntrinsic = !!presumedAsyncIteratorPrototype && asyncIteratorKeys()[0] in presumedAsyncIteratorPrototype;
if (hasIntrinsic) Object.setPrototypeOf(iteratorPrototype, presumedAsyncIteratorPrototype);

export const wrapIterator = shellFactory(iteratorPrototype);

function returnThis(this: unknown): unknown {
  return this;
}

/**
 * Makes streams async iterable. Returns a function to call as each stream is made, which does so again if the host had
 * no `Symbol.asyncIterator` at load and a shim has added one since.
 */
export function makeAsyncIterable(streamPrototype: { values: Callback }): () => void {
  const { values } = streamPrototype;
  let definedFor: PropertyKey | undefined;
  const define = (): void => {
    const keys = asyncIteratorKeys();
    if (definedFor === keys[0]) return;
    definedFor = keys[0];
    for (const key of keys) {
      defineProperty(streamPrototype, key, { value: values, writable: true, configurable: true });
      if (!hasIntrinsic)
        defineProperty(iteratorPrototype, key, { value: returnThis, writable: true, configurable: true });
    }
  };
  define();
  return hasIntrinsic ? noop : define;
}
