/** Chunks, views and dictionaries, most of them valid. */
import type { Expression } from '../program';
import type { Builder } from './builder';
import { arrow, call, construct, expression, invoke, object, type Operand } from './syntax';

const ELEMENT_SIZES: Record<string, number> = { Uint8Array: 1, Uint16Array: 2, Uint32Array: 4, DataView: 1 };

export function junk(b: Builder): Operand {
  return b.pick<Operand>(null, 0, -1, 1.5, NaN, Infinity, '2', 'bytes', 'byob', '', true, object({}), []);
}

/** An object of members. Now and then one is invalid, or the order in which they are read is logged. */
export function dictionary(b: Builder, members: Record<string, Operand>): Expression {
  if (b.chance(0.02)) members[b.pick(...Object.keys(members))] = junk(b);
  return b.chance(0.03) ? call('spy', b.unique('dictionary#'), object(members)) : object(members);
}

/** A number, or now and then an object that logs its conversion to one. */
export function numeric(b: Builder, value: number): Operand {
  return b.chance(0.02) ? object({ valueOf: call('callback', b.unique('valueOf#'), [], arrow([], [], value)) }) : value;
}

export function thenable(b: Builder, value?: Operand): Expression {
  const outcome = b.chance(0.75) ? call('resolve', value) : call(b.pick('reject', 'raise'), b.reason());
  return object({ then: arrow(['resolve', 'reject'], [b.step(expression('then'))], outcome) });
}

export function chunk(b: Builder): Operand {
  return b.choose<Operand>([
    [40, () => b.unique('chunk')],
    [2, () => b.pick(undefined, null, 0)],
    [2, () => call('bytes', b.firstByte(), b.int(0, 3))],
    [b.strict && 1, () => thenable(b, b.unique('chunk'))],
    [b.strict && 1, () => invoke('Promise', 'resolve', b.unique('chunk'))],
  ]);
}

export function byteChunk(b: Builder): Operand {
  return b.choose<Operand>([
    [30, () => call('bytes', b.firstByte(), b.pick(1, 1, 2, 3, 4, 5, 9), b.pick(undefined, undefined, 1))],
    [2, () => emptyView(b)],
    [1, () => b.pick(call('bytes', 0, 0, 1), junk(b))],
  ]);
}

export function emptyView(b: Builder): Expression {
  const type = b.pick(
    'Uint8Array',
    'Uint8Array',
    'Uint8Array',
    'Uint16Array',
    'Uint16Array',
    'Uint32Array',
    'DataView',
  );
  const length = b.pick(1, 1, 2, 3, 4, 8);
  if (type !== 'DataView' && b.chance(0.7)) return construct(type, length);
  const size = ELEMENT_SIZES[type];
  return construct(type, construct('ArrayBuffer', (length + 2) * size), size, length);
}
