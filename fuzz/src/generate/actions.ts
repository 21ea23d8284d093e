/** What a program can do to its streams, from its top level or from inside a callback. */
import type { Expression, Step } from '../program';
import type { Builder, Choices } from './builder';
import { arrow, assign, call, construct, get, invoke, name, object, type Operand } from './syntax';
import { byteChunk, chunk, dictionary, emptyView, junk, numeric } from './values';

/** A stream's variable is its id, such as r0. Those of its parts add a word: r0Reader, r0Controller. */
export interface Readable {
  id: string;
  bytes: boolean;
  /** Whether the program consumes it with an iterator, for the most part, rather than a reader. */
  iterated: boolean;
  branches?: [Readable, Readable];
}

export function acquireReader(b: Builder, { id, bytes, iterated }: Readable): Expression {
  if (iterated && b.chance(0.9)) {
    const options = b.maybe(0.5, () => dictionary(b, { preventCancel: b.chance(0.8) }));
    return assign(`${id}Iterator`, invoke(id, 'values', options));
  }
  const byob = b.chance(bytes ? 0.65 : 0.01);
  const reader = b.chance(0.9)
    ? invoke(id, 'getReader', byob ? dictionary(b, { mode: 'byob' }) : undefined)
    : construct(byob ? 'ReadableStreamBYOBReader' : 'ReadableStreamDefaultReader', name(id));
  return assign(`${id}Reader`, reader);
}

export function acquireWriter(b: Builder, id: string): Expression {
  const writer = b.chance(0.9) ? invoke(id, 'getWriter') : construct('WritableStreamDefaultWriter', name(id));
  return assign(`${id}Writer`, writer);
}

export function tee({ id, branches }: Readable): Expression {
  return assign(
    branches!.map(branch => branch.id),
    invoke(id, 'tee'),
  );
}

function read(b: Builder, { id, bytes }: Readable, reader: string): Expression {
  if (!bytes) return invoke(reader, 'read');
  // A default reader ignores the arguments.
  const view = b.choose<Operand>([
    [30, () => emptyView(b)],
    [8, () => assign(`${id}View`, emptyView(b))],
    [2, () => name(b.pick(`${id}View`, `${id}Chunk`))],
    [1, () => junk(b)],
  ]);
  const withMin = b.has('BYOB min') && b.chance(0.3);
  return invoke(
    reader,
    'read',
    view,
    withMin ? dictionary(b, { min: numeric(b, b.pick(0, 1, 2, 2, 2, 3, 4)) }) : undefined,
  );
}

/** One expression or, for a hand-over of a lock, a few in a row. */
export type Action = Expression | Expression[];

export function consume(b: Builder, stream: Readable): Action {
  const { id, bytes, iterated } = stream;
  const reader = b.chance(0.97) ? `${id}Reader` : `${id}OldReader`;
  const handOver = () => [
    ...(b.chance(0.3) ? [assign(`${id}OldReader`, name(reader))] : []),
    iterated ? invoke(`${id}Iterator`, 'return') : invoke(reader, 'releaseLock'),
    acquireReader(b, stream),
  ];
  const keepChunk = () => arrow(['result'], [], assign(`${id}Chunk`, get('result', 'value')));
  return b.choose<Action>([
    [iterated ? 2 : 40, () => read(b, stream, reader)],
    [b.strict && bytes && 5, () => invoke(read(b, stream, reader), 'then', keepChunk())],
    [b.strict && 1, () => invoke(read(b, stream, reader), 'then', get('Object', 'keys'))],
    [iterated && 45, () => invoke(`${id}Iterator`, 'next')],
    [iterated && 6, () => invoke(`${id}Iterator`, 'return', b.reason())],
    [iterated ? 1 : 7, () => get(reader, 'closed')],
    [iterated ? 1 : 5, () => invoke(reader, 'cancel', b.reason())],
    [2, () => invoke(reader, 'releaseLock')],
    [bytes ? 9 : 4, handOver],
    [3, () => acquireReader(b, stream)],
    [2, () => invoke(id, 'cancel', b.reason())],
    [2, () => get(id, 'locked')],
    [bytes && 4, () => name(b.pick(`${id}View`, `${id}Chunk`))],
  ]);
}

export function produce(b: Builder, id: string): Action {
  const writer = b.chance(0.97) ? `${id}Writer` : `${id}OldWriter`;
  const handOver = () => [assign(`${id}OldWriter`, name(writer)), invoke(writer, 'releaseLock'), acquireWriter(b, id)];
  return b.choose<Action>([
    [40, () => invoke(writer, 'write', chunk(b))],
    [7, () => invoke(writer, 'close')],
    [5, () => invoke(writer, 'abort', b.reason())],
    [10, () => get(writer, 'ready')],
    [6, () => get(writer, 'closed')],
    [6, () => get(writer, 'desiredSize')],
    [2, () => invoke(writer, 'releaseLock')],
    [4, handOver],
    [3, () => acquireWriter(b, id)],
    [2, () => b.pick(invoke(id, 'close'), invoke(id, 'abort', b.reason()), get(id, 'locked'))],
  ]);
}

function respond(b: Builder, id: string): Expression {
  const request = b.chance(0.85) ? get(`${id}Controller`, 'byobRequest') : name(`${id}Request`);
  const filled = call('fill', request, b.firstByte());
  const view = get(request, 'view');
  const length = b.pick(0, 1, 1, 1, 1, 2, 2, 3, 4);
  return b.choose([
    [20, () => invoke(filled, 'respond', numeric(b, length))],
    [5, () => invoke(filled, 'respond', get(view, 'byteLength'))],
    [5, () => invoke(filled, 'respondWithNewView', invoke(view, 'subarray', b.pick(0, 0, 0, 0, 1), length))],
    [3, () => invoke(filled, 'respondWithNewView', invoke(call('transfer', view), 'subarray', 0, length))],
    [2, () => invoke(request, 'respondWithNewView', byteChunk(b))],
    [1, () => b.pick(invoke(request, 'respond', junk(b)), invoke(`${id}Controller`, 'enqueue', view))],
  ]);
}

/** Leaves a partly filled request behind for the next reader: the deepest state that a byte stream has. */
export function handOverMidRead(b: Builder, { id }: Readable): Action {
  const reader = `${id}Reader`;
  const switchTo = (mode?: string) => [
    invoke(reader, 'releaseLock'),
    assign(reader, invoke(id, 'getReader', object({ mode }))),
  ];
  return [
    ...switchTo('byob'),
    invoke(reader, 'read', construct('Uint32Array', 2)),
    invoke(call('fill', get(`${id}Controller`, 'byobRequest'), b.firstByte()), 'respond', b.int(1, 3)),
    ...switchTo(b.pick('byob', undefined)),
    ...b.several(0, 2, () => invoke(reader, 'read', emptyView(b))),
  ];
}

export function controlSource(b: Builder, { id, bytes }: Readable): Action {
  const controller = `${id}Controller`;
  const request = get(controller, 'byobRequest');
  const byteChoices: Choices<Action> = [
    [20, () => invoke(controller, 'enqueue', byteChunk(b))],
    [
      3,
      () => [assign(`${id}Chunk`, call('bytes', b.firstByte(), 3)), invoke(controller, 'enqueue', name(`${id}Chunk`))],
    ],
    [28, () => respond(b, id)],
    [3, () => [invoke(controller, 'close'), invoke(request, 'respond', 0)]],
    [3, () => assign(`${id}Request`, request)],
    [3, () => assign(`${id}View`, get(request, 'view'))],
    [4, () => get(b.pick(request, name(`${id}Request`)), 'view')],
  ];
  return b.choose<Action>([
    [40, () => (bytes ? b.choose(byteChoices) : invoke(controller, 'enqueue', chunk(b)))],
    [bytes ? 3 : 6, () => invoke(controller, 'close')],
    [2, () => invoke(controller, 'error', b.reason())],
    [5, () => get(controller, 'desiredSize')],
  ]);
}

export function controlSink(b: Builder, id: string): Action {
  const signal = get(`${id}Controller`, 'signal');
  if (b.has('controller.signal') && b.chance(0.5)) return get(signal, b.pick('aborted', 'reason'));
  return invoke(`${id}Controller`, 'error', b.reason());
}

export function controlTransform(b: Builder, id: string): Action {
  const controller = `${id}Controller`;
  return b.choose([
    [20, () => invoke(controller, 'enqueue', chunk(b))],
    [2, () => invoke(controller, 'error', b.reason())],
    [2, () => invoke(controller, 'terminate')],
    [5, () => get(controller, 'desiredSize')],
  ]);
}

/** Now and then a promise is left unwatched, so that its rejection is unhandled unless the Standard handles it. */
export function stepsOf(b: Builder, action: Action): Step[] {
  return [action].flat().map(expression => b.step(expression, expression.kind === 'assign' || b.chance(0.08)));
}
