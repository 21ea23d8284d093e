// WebKit never collects a stream that its underlying source, sink or transformer can reach, nor from 2.52 one whose
// reader they can. So there a record and its half point at the host's objects weakly, and those keep each other alive.
// Elsewhere nothing here does anything, since weak references are costly.

import { type InternalRecord, attach } from '../../webidl/interface';
import { type Dictionary, defineProperty } from '../../webidl/intrinsics';
import { prototypeOf, wrapMember } from '../patch';
import { hasWebKitStreams } from './runtime';

const keepsCycles = typeof WeakRef === 'function' && hasWebKitStreams();

/** Gives a function that turns an object's field into a weak one, which reads as undefined once its value is collected. */
export function weakField<Key extends string>(key: Key): (holder: { [K in Key]: object | undefined }) => void {
  type Holder = Record<string, WeakRef<object> | undefined>;
  const refKey = `${key}Ref`;
  const descriptor = {
    configurable: true,
    get(this: Holder) {
      return this[refKey]?.deref();
    },
    set(this: Holder, value: object | undefined) {
      this[refKey] = value && new WeakRef(value);
    },
  };
  return holder => {
    if (!keepsCycles) return;
    const value = holder[key];
    defineProperty(holder, key, descriptor)[key] = value;
  };
}

const weakenShell = weakField('shell');

/** Makes an object of the host's the public object of `record`. */
export function attachFace(face: object, record: InternalRecord): void {
  attach(face, record);
  weakenShell(record);
}

const kept = keepsCycles ? new WeakMap<object, Dictionary>() : undefined;

/** Has `value` live for as long as `keeper` does, or until the keeper is given another in the same role. */
export function keepAlive<T>(keeper: object, role: string, value: T): T {
  kept?.set(keeper, { ...kept.get(keeper), [role]: value });
  return value;
}

/** WebKit would drop a body that only its owner holds, and make another object for it, which has no record. */
export function keepBodiesAlive(): void {
  if (!keepsCycles) return;
  for (const name of ['Request', 'Response']) {
    wrapMember(prototypeOf(name), 'body', (getBody, owner: object) => keepAlive(owner, 'body', getBody()));
  }
}
