import {
  type Callback,
  type Dictionary,
  call,
  create,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isObject,
  toStringTag,
} from './intrinsics';

/** The prototype nearest to Object.prototype that passes `test`: an interface's own, where a subclass's may pass too. */
export function basePrototype(value: unknown, test: (prototype: Dictionary) => boolean): Dictionary | undefined {
  let base: Dictionary | undefined;
  for (let prototype = value; isObject(prototype) && (prototype = getPrototypeOf(prototype));) {
    if (test(prototype as Dictionary)) base = prototype as Dictionary;
  }
  return base;
}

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
  return value =>
    !!basePrototype(value, prototype => {
      const getter = getOwnPropertyDescriptor(prototype, attribute)?.get;
      if (!getter || (toStringTag && prototype[toStringTag] !== interfaceName) || !accepts(getter, value)) return false;
      if (getter !== trusted && accepts(getter, create(prototype))) return false;
      trusted = getter;
      return true;
    });
}
