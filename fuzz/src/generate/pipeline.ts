/**
 * Programs with pipes. The Standard leaves a pipe's timing open, so these mostly do one thing a turn, and their
 * callbacks seldom fail or re-enter: most failures come from the top level, when everything is at rest.
 */
import type { Expression, Statement, Step } from '../program';
import type { Builder, Choices } from './builder';
import { arrow, assign, call, construct, get, invoke, name, object, type Operand, SETTLE } from './syntax';

const SIGNAL_OWNER = 's0';

class Pipeline {
  readonly declarations: Expression[] = [assign(SIGNAL_OWNER, construct('AbortController'))];
  readonly connections: Expression[] = [];
  readonly actions: Choices<Expression> = [];
  /**
   * Actions that need a turn to themselves. What a transform's controller does to a waiting chunk depends on whether
   * the pipe has begun to write it, or is holding it until the transform has room.
   */
  readonly loneActions: Choices<Expression> = [];
  /** What a program's own abort listener might do. */
  readonly endings: Choices<Expression> = [[1, () => get(get(SIGNAL_OWNER, 'signal'), 'reason')]];
  readonly holders: string[] = [];
  readonly readables: string[] = [];
  readonly writables: string[] = [];
  /** The steps of callbacks that run at most once, and so can be given any action without looping for ever. */
  readonly onceOnlyBodies: Step[][] = [];
  private nextId = 0;

  constructor(private readonly b: Builder) {
    this.actions.push([3, () => invoke(SIGNAL_OWNER, 'abort', b.reason())]);
  }

  /** Adds the stages after a readable stream. */
  extend(source: string, depth = 0): void {
    const { b } = this;
    this.readables.push(source);
    this.actions.push([1, () => get(source, 'locked')]);
    b.choose([
      [50, () => this.pipeToSink(source)],
      [depth < 3 && 35, () => this.extend(this.pipeThroughTransform(source), depth + 1)],
      [depth < 2 && 7, () => this.tee(source).forEach(branch => this.extend(branch, depth + 2))],
      [depth > 0 && 20, () => this.read(source)],
    ]);
  }

  source(): string {
    const { b } = this;
    const id = this.id('r');
    if (b.has('ReadableStream.from') && b.chance(0.1)) {
      this.declarations.push(
        assign(
          id,
          invoke(
            'ReadableStream',
            'from',
            b.several(0, 6, () => b.unique('chunk')),
          ),
        ),
      );
      return id;
    }
    const controller = `${id}Controller`;
    const bytes = b.has('byte streams') && b.chance(0.2);
    // A pipe may read bytes in pieces of any size, so only single bytes arrive the same way everywhere.
    const chunk = () => (bytes ? call('bytes', b.firstByte(), b.strict ? b.int(1, 3) : 1) : b.unique('chunk'));
    const enqueue = () => invoke(controller, 'enqueue', chunk());
    const close = invoke(controller, 'close');
    const fail = () => invoke(controller, 'error', b.reason());
    const pull = () => {
      const bodies = b.several(0, 6, () => this.onceOnly([], [b.step(enqueue())], this.outcome(id, 0.2)));
      return call('callback', `${id}.pull`, bodies, arrow([], [], b.pick(close, close, call('hold', id))));
    };
    const atStart = [...b.several(0, b.pick(0, 4), enqueue), ...(b.chance(0.15) ? [b.pick(close, close, fail())] : [])];
    const source = object({
      type: bytes ? 'bytes' : undefined,
      autoAllocateChunkSize: bytes ? b.maybe(0.3, () => 4) : undefined,
      start: this.start(id, atStart),
      pull: b.maybe(0.5, pull),
      cancel: this.ending(id, 'cancel'),
    });
    const strategy = b.maybe(0.6, () => object({ highWaterMark: b.pick(0, 0, 1, 2, 4) }));
    this.declarations.push(assign(id, construct('ReadableStream', source, strategy)));
    this.actions.push([20, enqueue], [4, () => close], [3, fail], [4, () => get(controller, 'desiredSize')]);
    this.endings.push([4, () => close], [4, fail]);
    if (b.strict && bytes) {
      const respond = () => invoke(call('fill', get(controller, 'byobRequest'), b.firstByte()), 'respond', b.int(0, 2));
      this.actions.push([10, respond]);
    }
    if (b.strict && b.chance(bytes ? 0.3 : 0.08)) this.abandonRead(id, bytes);
    return id;
  }

  /** An earlier reader that leaves before the pipe begins. */
  private abandonRead(id: string, bytes: boolean): void {
    const reader = `${id}OldReader`;
    this.declarations.push(
      assign(reader, invoke(id, 'getReader', bytes ? object({ mode: 'byob' }) : undefined)),
      invoke(reader, 'read', bytes ? construct('Uint16Array', 2) : undefined),
      invoke(reader, 'releaseLock'),
    );
  }

  private onceOnly(params: string[], steps: Step[], result: Operand): Expression {
    this.onceOnlyBodies.push(steps);
    return arrow(params, steps, result);
  }

  private id(prefix: string): string {
    return prefix + this.nextId++;
  }

  private outcome(id: string, holdChance: number): Operand {
    const { b } = this;
    if (b.chance(holdChance)) return call('hold', id);
    return b.choose<Operand>([
      [30, () => undefined],
      [8, () => invoke('Promise', 'resolve')],
      [8, () => call('ticks', b.int(1, 12))],
      [1, () => call('raise', b.reason())],
      [1, () => invoke('Promise', 'reject', b.reason())],
    ]);
  }

  private start(id: string, actions: Expression[] = []): Expression {
    const { b } = this;
    this.holders.push(id);
    this.actions.push([9, () => call('release', id)], [1, () => call('release', id, b.unique('reason'))]);
    const steps = [assign(`${id}Controller`, name('controller')), ...actions].map(action => b.step(action));
    return arrow(
      ['controller'],
      steps,
      b.maybe(0.2, () => this.outcome(id, 0.4)),
    );
  }

  private ending(id: string, key: string): Expression {
    const outcome = this.b.chance(0.15) ? call('raise', this.b.reason()) : this.outcome(id, 0.25);
    return call('callback', `${id}.${key}`, [this.onceOnly([], [], outcome)]);
  }

  /** The Standard only recommends filling a destination's queue, so other engines get no room for a second chunk. */
  private writableStrategy(): Operand {
    const { b } = this;
    if (!b.strict) return b.maybe(0.03, () => object({ highWaterMark: 0 }));
    const size = b.maybe(0.2, () => arrow([], [], b.chance(0.1) ? NaN : b.pick(0, 0.5, 2)));
    return b.maybe(0.6, () => object({ highWaterMark: b.pick(0, 1, 1, 2, 2, 3, 3, 5, Infinity), size }));
  }

  private options(): Operand {
    const { b } = this;
    const flag = () => b.maybe(0.3, () => true);
    const signal = b.maybe(0.6, () => get(SIGNAL_OWNER, 'signal'));
    return b.maybe(0.7, () => object({ preventClose: flag(), preventAbort: flag(), preventCancel: flag(), signal }));
  }

  /** Now and then the destination is closing, errored or has chunks queued before the pipe begins. */
  private destination(id: string): void {
    const { b } = this;
    this.writables.push(id);
    this.actions.push([1, () => get(id, 'locked')]);
    if (!b.chance(0.12)) return;
    const writer = `${id}Writer`;
    const use = () =>
      b.choose([
        [4, () => invoke(writer, 'write', b.unique('chunk'))],
        [1, () => invoke(writer, 'close')],
        // Engines learn of the error from `closed`, after the sink's abort(), and WPT lets them.
        [b.strict && 1, () => invoke(writer, 'abort', b.reason())],
      ]);
    this.declarations.push(
      assign(writer, invoke(id, 'getWriter')),
      ...b.several(1, 2, use),
      invoke(writer, 'releaseLock'),
    );
  }

  private pipeToSink(source: string): void {
    const { b } = this;
    const id = this.id('w');
    const holdChance = b.pick(0, 0.4, 1);
    const outcome = () => this.outcome(id, holdChance);
    const writes = b.several(0, 4, () => this.onceOnly([], [], outcome()));
    const sink = object({
      start: this.start(id),
      write: call('callback', `${id}.write`, writes, arrow([], [], outcome())),
      close: this.ending(id, 'close'),
      abort: this.ending(id, 'abort'),
    });
    this.declarations.push(assign(id, construct('WritableStream', sink, this.writableStrategy())));
    this.destination(id);
    const pipe = () => invoke(source, 'pipeTo', name(id), this.options());
    this.connections.push(pipe());
    const fail = () => invoke(`${id}Controller`, 'error', b.reason());
    this.actions.push([2, fail], [2, pipe]);
    this.endings.push([2, fail]);
    if (b.strict && b.chance(0.12)) this.pipeAnotherSourceTo(id);
    if (b.has('controller.signal')) this.actions.push([1, () => get(get(`${id}Controller`, 'signal'), 'reason')]);
  }

  /** As in concatenation: the destination outlives one pipe and is handed to the next. */
  private pipeAnotherSourceTo(destination: string): void {
    const source = this.source();
    this.readables.push(source);
    this.actions.push([15, () => invoke(source, 'pipeTo', name(destination), this.options())]);
  }

  private pipeThroughTransform(source: string): string {
    const { b } = this;
    const [id, readable, writable] = [this.id('t'), this.id('r'), this.id('w')];
    const controller = `${id}Controller`;
    const passOn = () => b.step(invoke(controller, 'enqueue', name('chunk')));
    const transformer = object({
      start: this.start(id),
      transform: b.maybe(0.7, () =>
        call(
          'callback',
          `${id}.transform`,
          b.several(0, 3, () => this.onceOnly(['chunk'], b.several(0, 2, passOn), this.outcome(id, 0.1))),
          arrow(['chunk'], [passOn()], this.outcome(id, 0.1)),
        ),
      ),
      flush: b.maybe(0.6, () => this.ending(id, 'flush')),
      cancel: b.maybe(b.has('transformer.cancel') ? 0.6 : 0, () => this.ending(id, 'cancel')),
    });
    const readableStrategy = b.maybe(0.4, () => object({ highWaterMark: b.pick(1, 2, 4) }));
    this.declarations.push(
      assign(id, construct('TransformStream', transformer, this.writableStrategy(), readableStrategy)),
      assign(readable, get(id, 'readable')),
      assign(writable, get(id, 'writable')),
    );
    this.destination(writable);
    const options = this.options();
    this.connections.push(
      b.chance(0.7)
        ? invoke(source, 'pipeThrough', name(id), options)
        : invoke(source, 'pipeTo', name(writable), options),
    );
    this.loneActions.push(
      [2, () => b.pick(invoke(controller, 'error', b.reason()), invoke(controller, 'terminate'))],
      [3, () => b.pick(invoke(controller, 'enqueue', b.unique('chunk')), get(controller, 'desiredSize'))],
    );
    return readable;
  }

  private tee(source: string): string[] {
    const branches = [`${source}a`, `${source}b`];
    this.declarations.push(assign(branches, invoke(source, 'tee')));
    return branches;
  }

  private read(source: string): void {
    const reader = `${source}Reader`;
    this.declarations.push(assign(reader, invoke(source, 'getReader')), get(reader, 'closed'));
    this.actions.push([25, () => invoke(reader, 'read')], [3, () => invoke(reader, 'cancel', this.b.reason())]);
  }
}

/** Lets held callbacks finish, then looks at each stream's lock, its final state and the chunks left in it. */
function epilogue(b: Builder, { holders, readables, writables }: Pipeline): Expression[][] {
  const releases = b.several(0, 2, () => holders.map(id => [call('release', id)])).flat();
  const writerChecks = writables.map(id => [
    assign(`${id}Writer`, invoke(id, 'getWriter')),
    get(`${id}Writer`, 'desiredSize'),
    get(`${id}Writer`, 'closed'),
  ]);
  const readerChecks = readables.map(id => [
    assign(`${id}LastReader`, invoke(id, 'getReader')),
    ...b.several(1, 3, () => invoke(`${id}LastReader`, 'read')),
  ]);
  return [...releases, writerChecks.flat(), ...readerChecks];
}

export function pipelineStatements(b: Builder): Statement[] {
  const pipeline = new Pipeline(b);
  pipeline.extend(pipeline.source());
  const { declarations, connections, actions, loneActions, onceOnlyBodies } = pipeline;
  const reentryChance = b.strict ? b.pick(0, 0, 0.1, 0.3) : 0;
  for (const body of onceOnlyBodies) if (b.chance(reentryChance)) body.push(b.step(b.choose(actions)));
  if (b.strict && b.chance(0.15)) {
    // It captures and is added first, and yet the Standard runs it after the pipes' abort algorithms.
    const listener = arrow([], [b.step(b.choose(pipeline.endings))]);
    declarations.push(invoke(get(SIGNAL_OWNER, 'signal'), 'addEventListener', 'abort', listener, true));
  }
  if (b.chance(0.04)) declarations.push(invoke(SIGNAL_OWNER, 'abort', b.reason()));
  const opening = b.pick([[...declarations, ...connections]], [declarations, ...connections.map(pipe => [pipe])]);
  const turn = () =>
    b.strict && b.chance(0.1) ? b.several(2, 3, () => b.choose(actions)) : [b.choose([...actions, ...loneActions])];
  const turns = [...opening, ...b.several(0, 16, turn), ...epilogue(b, pipeline)];
  return turns.flatMap(turn => [...turn.map(action => b.step(action)), SETTLE]);
}
