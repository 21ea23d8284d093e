import {
  type Callback,
  call,
  create,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isObject,
  toStringTag,
} from './intrinsics';

function accepts(getter: Callback, value: unknown): boolean {
  try {
    return typeof call(getter, value) === 'boolean';
  } catch {
    return false;
  }
}

/**
 * Makes a test for instances of an interface that someone else implements: the host, another realm or another library.
 * The interface's own boolean attribute must accept the value and refuse a look-alike, which a fake's will not.
 */
export function genuineCheck(interfaceName: string, attribute: string): (value: unknown) => boolean {
  // Watching a getter refuse costs an exception, so the last one that did is remembered.
  let trusted: Callback | undefined;
  return value => {
    for (let prototype = value; isObject(prototype) && (prototype = getPrototypeOf(prototype));) {
      const getter = getOwnPropertyDescriptor(prototype, attribute)?.get;
      if (
        getter &&
        (!toStringTag || (prototype as { [Symbol.toStringTag]?: string })[toStringTag] === interfaceName) &&
        accepts(getter, value) &&
        (getter === trusted || !accepts(getter, create(prototype as object)))
      ) {
        trusted = getter;
        return true;
      }
    }
    return false;
  };
}
