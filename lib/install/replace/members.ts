// Our objects and the host's have the same prototypes, so each member chooses between our code and the host's.

import { InternalRecord, type Observer, type Shell, shellConstructors } from '../../webidl/interface';
import { type Callback, getPrototypeOf, isObject } from '../../webidl/intrinsics';
import { asyncIteratorKeys } from '../../webidl/iteration-keys';
import { slot } from '../../webidl/slot';
import { type ClassName, ownClasses } from '../classes';
import { answerNode, describeToNode } from '../hosts/node';
import { apply, define, defineLike, getterOf, memberOf, prototypeOf } from '../patch';
import { host } from './host';

/** The object to give our code, or nothing if `value` is for the host's code to deal with. */
export function ownShell(value: unknown): object | undefined {
  const record: (InternalRecord & { observer?: Observer }) | undefined = (value as Shell | undefined)?.[slot];
  const isOurs = record instanceof InternalRecord && (record.shell === value || host.acceptsProxies);
  return isOurs && !record.observer?.isTaken() ? record.shell : undefined;
}

/** What `shareMembers` has put on the host's prototypes. A program may have put its own there since. */
export const sharedMembers: Callback[] = [];

/** For an attribute that the host lacks, such as Bun 1.1's `signal`: its own objects go on having none. */
function absentAttribute(prototype: object, ours: Callback): Callback {
  return function (this: unknown) {
    return isObject(this) && getPrototypeOf(this) === prototype ? undefined : apply(ours, this, []);
  };
}

/** Has the host's prototype serve our objects of that class too. */
export function shareMembers(name: string, Own = ownClasses[name as ClassName]): void {
  const ownPrototype = Own.prototype;
  const prototype = prototypeOf(name)!;
  for (const key of Object.keys(ownPrototype)) {
    const ours = memberOf(ownPrototype, key)!;
    const hosts = memberOf(prototype, key) ?? (getterOf(ownPrototype, key) ? absentAttribute(prototype, ours) : ours);
    const { member } = {
      member(this: unknown, ...args: unknown[]): unknown {
        const shell = ownShell(this);
        return shell ? apply(ours, shell, args) : apply(hosts, this, args);
      },
    };
    sharedMembers.push(member);
    if (!defineLike(ownPrototype, prototype, key, member)) throw new TypeError(`${name}'s ${key} cannot be changed`);
  }
  if (name === 'ReadableStream') define(prototype, asyncIteratorKeys()[0], prototype.values);
  answerNode(prototype);
  describeToNode(name);
  for (const Shell of shellConstructors) if (Shell.prototype === ownPrototype) Shell.prototype = prototype;
}
