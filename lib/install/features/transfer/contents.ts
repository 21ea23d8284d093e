// Swaps streams for stand-ins inside a message, and back. The sender walks the message as the host's serializer would,
// and lists the containers that hold a stand-in. A clone keeps identity, so the receiver need not walk.

import type { Untyped } from '../../../types';
import { create, defineProperty, getOwnPropertyDescriptor, globalObject } from '../../../webidl/intrinsics';

export interface Contents {
  /** The message is `root[0]`, so that it has a container too. */
  root: unknown[];
  streams: object[];
  /** Stand-ins for errors whose cause is an object, which WebKit would drop. */
  errors: { error: Error; cause: unknown }[];
  holders: object[];
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Map or Set, if `value` is one of any window. */
function collectionOf(value: object): Untyped {
  return [Map, Set].find(Class => value instanceof Class || tagOf(value) === Class.name);
}

/** Fills `target`, which may be `source` itself, with what `swap` makes of the members of `source`. */
function copyMembers(source: Untyped, target: Untyped, swap: (value: unknown) => unknown): void {
  const Collection = collectionOf(source);
  if (!Collection) return Object.keys(source).forEach(key => (target[key] = swap(source[key])));
  const entries: unknown[][] = Array.from(Collection.prototype.entries.call(source));
  target.clear();
  for (const [key, value] of entries) {
    if (Collection === Map) target.set(swap(key), swap(value));
    else target.add(swap(key));
  }
}

/** An empty container for the members of `value`. Undefined if the host clones it whole, or refuses it. */
function containerFor(value: object): object | undefined {
  if (Array.isArray(value)) return new Array(value.length);
  const Collection = collectionOf(value);
  if (Collection) return new Collection();
  const tag = tagOf(value);
  // The host's kinds of object are named by a global, or have no properties. A program's class may have any tag.
  return tag === 'Object' || (!(tag in globalObject) && Object.keys(value).length) ? create(null) : undefined;
}

function withoutCause({ name, message, stack }: Error): Error {
  return Object.assign(new Error(message), { name, stack });
}

/** Copies the containers in `message`, with each stream replaced by its stand-in. Every getter is read once. */
export function takeStreamsOut(message: unknown, standIns: Map<unknown, object>): Contents {
  const contents: Contents = { root: [], streams: [...standIns.values()], errors: [], holders: [] };
  const copies = new Map(standIns);
  const replaced = new Set<unknown>(contents.streams);
  // A list to work through, where recursion would overflow before the host does.
  const unfilled: [source: object, copy: object][] = [[[message], contents.root]];

  const makeCopy = (value: Error): object => {
    const isError = value instanceof Error || tagOf(value) === 'Error';
    const cause = isError && getOwnPropertyDescriptor(value, 'cause')?.value;
    if (cause && typeof cause === 'object') {
      const standIn = { error: withoutCause(value), cause: undefined };
      contents.errors.push(standIn);
      replaced.add(standIn);
      unfilled.push([{ cause }, standIn]);
      return standIn;
    }
    const container = !isError && containerFor(value);
    if (container) unfilled.push([value, container]);
    return container || value;
  };
  for (const [source, copy] of unfilled) {
    let holdsStandIn = false;
    copyMembers(source, copy, value => {
      if (!value || typeof value !== 'object') return value;
      if (!copies.has(value)) copies.set(value, makeCopy(value as Error));
      holdsStandIn ||= replaced.has(copies.get(value));
      return copies.get(value);
    });
    if (holdsStandIn) contents.holders.push(copy);
  }
  return contents;
}

/** Changes a clone of `Contents` in place, and returns its message. */
export function putStreamsIn({ root, streams, errors, holders }: Contents, received: object[]): unknown {
  const values = new Map<unknown, unknown>(streams.map((standIn, index) => [standIn, received[index]]));
  for (const standIn of errors) values.set(standIn, standIn.error);
  for (const holder of holders) copyMembers(holder, holder, value => values.get(value) ?? value);
  for (const { error, cause } of errors) {
    defineProperty(error, 'cause', { value: cause, writable: true, configurable: true });
  }
  return root[0];
}
