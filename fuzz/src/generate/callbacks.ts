/** Sources, sinks, transformers, strategies and iterables whose callbacks do anything a callback can. */
import type { Expression, Step } from '../program';
import { type Action, controlSink, controlSource, controlTransform, type Readable, stepsOf } from './actions';
import type { Builder } from './builder';
import { arrow, assign, call, construct, get, invoke, name, object, type Operand } from './syntax';
import { chunk, dictionary, junk, numeric, thenable } from './values';

export class Callbacks {
  constructor(
    private readonly b: Builder,
    /** Something done to any of the program's streams: how a callback re-enters. */
    private readonly anyAction: () => Action,
  ) {}

  source(stream: Readable): Expression {
    const { b } = this;
    const { id, bytes } = stream;
    const control = () => controlSource(b, stream);
    const source = dictionary(b, {
      type: bytes ? 'bytes' : undefined,
      autoAllocateChunkSize: b.maybe(bytes ? 0.4 : 0.01, () => numeric(b, b.pick(1, 2, 4, 8))),
      start: this.start(id, control),
      pull: b.maybe(0.8, () => this.method(id, 'pull', 5, 0.8, control)),
      cancel: b.maybe(0.8, () => this.method(id, 'cancel', 1, 0.1, control)),
    });
    return construct('ReadableStream', source, this.strategy(id, !bytes));
  }

  sink(id: string): Expression {
    const { b } = this;
    const control = () => controlSink(b, id);
    const listen = () =>
      b.step(invoke(get('controller', 'signal'), 'addEventListener', 'abort', this.listener(id, control)));
    const sink = dictionary(b, {
      type: undefined,
      start: this.start(id, control, b.has('controller.signal') && b.chance(0.3) ? [listen()] : [], 0.05),
      write: b.maybe(0.9, () => this.method(id, 'write', 4, 0.1, control)),
      close: b.maybe(0.8, () => this.method(id, 'close', 1, 0.1, control)),
      abort: b.maybe(0.8, () => this.method(id, 'abort', 1, 0.1, control)),
    });
    return construct('WritableStream', sink, this.strategy(id));
  }

  transformer(id: string): Expression {
    const { b } = this;
    const control = () => controlTransform(b, id);
    const passOn = arrow(['chunk', 'controller'], [], invoke('controller', 'enqueue', name('chunk')));
    const transformer = dictionary(b, {
      readableType: undefined,
      writableType: undefined,
      start: this.start(id, control),
      transform: b.maybe(0.75, () => this.method(id, 'transform', 3, 0.7, control, passOn)),
      flush: b.maybe(0.7, () => this.method(id, 'flush', 1, 0.5, control)),
      cancel: b.maybe(b.has('transformer.cancel') ? 0.7 : 0, () => this.method(id, 'cancel', 1, 0.2, control)),
    });
    return construct('TransformStream', transformer, this.strategy(`${id}In`), this.strategy(`${id}Out`));
  }

  iterable(id: string): Operand {
    const { b } = this;
    const item = () => (b.chance(0.6) ? chunk(b) : this.outcome(id, b.unique('chunk')));
    if (b.chance(0.15)) return b.chance(0.9) ? b.several(0, 3, () => chunk(b)) : junk(b);
    const isAsync = b.chance(0.6);
    const body = (doneChance: number) => {
      const result = b.chance(0.95) ? dictionary(b, { done: b.chance(doneChance), value: item() }) : junk(b);
      return arrow([], this.steps(0), isAsync || b.chance(0.1) ? this.outcome(id, result) : result);
    };
    const iterator = dictionary(b, {
      next: call(
        'callback',
        `${id}.next`,
        b.several(0, 4, () => body(0.1)),
        arrow([], [], object({ done: true })),
      ),
      return: b.maybe(0.8, () => call('callback', `${id}.return`, [body(0.7)])),
    });
    return call('iterable', get('Symbol', isAsync ? 'asyncIterator' : 'iterator'), iterator);
  }

  private strategy(id: string, sized = true): Operand {
    const { b } = this;
    const highWaterMark = () => numeric(b, b.pick(0, 0, 1, 1, 2, 2, 3, 5, 0.5, Infinity));
    const size = () =>
      b.choose<Operand>([
        [20, () => numeric(b, b.pick(0, 1, 1, 2, 3, 0.1, 0.2, 1e-16, 2 ** 53))],
        [1, () => junk(b)],
        [1, () => call('raise', b.reason())],
      ]);
    const sizeFunction = () => {
      const bodies = b.several(0, 4, () => arrow([], this.steps(0), size()));
      return call('callback', `${id}.size`, bodies, arrow([], [], 1));
    };
    const builtIn = () => b.pick('CountQueuingStrategy', 'CountQueuingStrategy', 'ByteLengthQueuingStrategy');
    return b.choose<Operand>([
      [30, () => undefined],
      [35, () => dictionary(b, { highWaterMark: highWaterMark() })],
      [sized ? 30 : 1, () => dictionary(b, { size: sizeFunction(), highWaterMark: b.maybe(0.8, highWaterMark) })],
      [sized && 4, () => construct(builtIn(), dictionary(b, { highWaterMark: highWaterMark() }))],
    ]);
  }

  /** Keeps the controller in a variable, for the rest of the program to use. */
  private start(id: string, control: () => Action, extra: Step[] = [], controlChance = 0.35): Expression {
    const { b } = this;
    const keep = b.step(assign(`${id}Controller`, name('controller')));
    const result = b.maybe(0.3, () => this.outcome(id, undefined, control));
    return arrow(['controller'], [keep, ...extra, ...this.steps(controlChance, control)], result);
  }

  private listener(id: string, control: () => Action): Expression {
    const body = [this.b.step(get(get(`${id}Controller`, 'signal'), 'reason')), ...this.steps(0.3, control, 0.5)];
    return arrow([], body);
  }

  /** Only the first few calls do anything new, so every program comes to an end. */
  private method(
    id: string,
    key: string,
    calls: number,
    controlChance: number,
    control: () => Action,
    otherwise?: Expression,
  ): Expression {
    const { b } = this;
    const body = () => arrow([], this.steps(controlChance, control), this.outcome(id, undefined, control));
    return call('callback', `${id}.${key}`, b.several(calls === 1 ? 1 : 0, calls, body), otherwise);
  }

  private steps(controlChance: number, control?: () => Action, reentryChance = 0.15): Step[] {
    const { b } = this;
    const actions = control && b.chance(controlChance) ? b.several(1, b.pick(1, 1, 3), control) : [];
    while (b.chance(reentryChance) && actions.length < 4) actions.splice(b.int(0, actions.length), 0, this.anyAction());
    return actions.flatMap(action => stepsOf(b, action));
  }

  /** A way to give `value`, at once or later, or to fail. */
  private outcome(id: string, value: Operand, control?: () => Action): Operand {
    const { b } = this;
    const later = () => (b.chance(0.7) ? call('ticks', b.int(0, 5)) : call('hold', id));
    return b.choose<Operand>([
      [40, () => value],
      [2, () => value ?? junk(b)],
      [10, () => invoke('Promise', 'resolve', value)],
      [3, () => call('raise', b.reason())],
      [3, () => invoke('Promise', 'reject', b.reason())],
      [4, () => thenable(b, value)],
      [12, () => call('hold', id)],
      [b.strict && 16, () => invoke(later(), 'then', arrow([], this.steps(0.4, control), value))],
      [b.strict && 3, () => invoke(later(), 'then', arrow([], [], call('raise', b.reason())))],
      [b.strict && 2, () => [this.anyAction()].flat()[0]],
    ]);
  }
}
