/** Programs without a pipe: a few streams, and calls on them interleaved with the program's own microtasks. */
import type { Expression, Statement } from '../program';
import {
  acquireReader,
  acquireWriter,
  type Action,
  consume,
  controlSink,
  controlSource,
  controlTransform,
  handOverMidRead,
  produce,
  type Readable,
  stepsOf,
  tee,
} from './actions';
import type { Builder, Choices } from './builder';
import { Callbacks } from './callbacks';
import { arrow, assign, call, get, invoke, name, SETTLE } from './syntax';

/** The streams of a program. All are planned before any is written, so that callbacks can reach every one. */
class Cast {
  readonly setUp: (() => Expression)[] = [];
  private readonly actions: Choices<Action> = [];
  private readonly callbacks: Callbacks;

  constructor(private readonly b: Builder) {
    this.callbacks = new Callbacks(b, () => this.action());
  }

  action(): Action {
    return this.b.choose(this.actions);
  }

  add(index: number): void {
    const { b } = this;
    b.choose([
      [22, () => this.addSource(`r${index}`, false)],
      [b.has('byte streams') && 30, () => this.addSource(`r${index}`, true)],
      [b.has('ReadableStream.from') && 8, () => this.addFromIterable(`r${index}`)],
      [16, () => this.addSink(`w${index}`)],
      [24, () => this.addTransform(index)],
    ]);
  }

  private readable(id: string, bytes: boolean, teeChance: number): Readable {
    const { b } = this;
    const iterated = b.has('async iteration') && b.chance(bytes ? 0.08 : 0.25);
    const branch = (suffix: string) => this.readable(id + suffix, bytes, teeChance / 3);
    return { id, bytes, iterated, branches: b.maybe(teeChance, () => [branch('a'), branch('b')]) };
  }

  private addConsumer(stream: Readable, weight: number): void {
    const { b } = this;
    if (stream.branches === undefined) {
      if (b.chance(0.9)) this.setUp.push(() => acquireReader(b, stream));
      this.actions.push([weight, () => consume(b, stream)]);
      return;
    }
    const { branches } = stream;
    if (b.chance(0.8)) {
      this.setUp.push(() => tee(stream));
    } else {
      this.addConsumer({ ...stream, branches: undefined }, Math.ceil(weight / 2));
      const release = invoke(`${stream.id}Reader`, 'releaseLock');
      this.actions.push([8, () => [release, tee(stream), ...branches.map(branch => acquireReader(b, branch))]]);
    }
    for (const branch of branches) this.addConsumer(branch, Math.ceil(weight * 0.7));
  }

  private addProducer(id: string): void {
    const { b } = this;
    if (b.chance(0.9)) this.setUp.push(() => acquireWriter(b, id));
    this.actions.push([40, () => produce(b, id)]);
  }

  private addRelease(id: string): void {
    const { b } = this;
    this.actions.push([
      7,
      () =>
        call(
          'release',
          id,
          b.maybe(0.2, () => b.unique('reason')),
        ),
    ]);
  }

  private addSource(id: string, bytes: boolean): void {
    const stream = this.readable(id, bytes, 0.3);
    this.setUp.push(() => assign(id, this.callbacks.source(stream)));
    this.actions.push([30, () => controlSource(this.b, stream)]);
    if (bytes) this.actions.push([6, () => handOverMidRead(this.b, stream)]);
    this.addRelease(id);
    this.addConsumer(stream, 40);
  }

  private addFromIterable(id: string): void {
    const { b } = this;
    if (b.has('async iteration') && b.chance(0.15)) {
      const inner = { id: `${id}Inner`, bytes: false, iterated: false };
      this.setUp.push(() => assign(inner.id, this.callbacks.source(inner)));
      this.setUp.push(() => assign(id, invoke('ReadableStream', 'from', name(inner.id))));
      this.actions.push([20, () => controlSource(b, inner)]);
      this.addRelease(inner.id);
    } else {
      this.setUp.push(() => assign(id, invoke('ReadableStream', 'from', this.callbacks.iterable(id))));
      this.addRelease(id);
    }
    this.addConsumer(this.readable(id, false, 0.1), 40);
  }

  private addSink(id: string): void {
    this.setUp.push(() => assign(id, this.callbacks.sink(id)));
    this.actions.push([3, () => controlSink(this.b, id)]);
    this.addRelease(id);
    this.addProducer(id);
  }

  private addTransform(index: number): void {
    const [id, readableId, writableId] = [`t${index}`, `r${index}`, `w${index}`];
    this.setUp.push(() => assign(id, this.callbacks.transformer(id)));
    this.setUp.push(() => assign(readableId, get(id, 'readable')));
    this.setUp.push(() => assign(writableId, get(id, 'writable')));
    this.actions.push([10, () => controlTransform(this.b, id)]);
    this.addRelease(id);
    this.addConsumer(this.readable(readableId, false, 0.08), 35);
    this.addProducer(writableId);
  }
}

export function interleavedStatements(b: Builder): Statement[] {
  const cast = new Cast(b);
  const size = b.pick(1, 1, 1, 1, 1, 2, 2, 3);
  for (let index = 0; index < size; index++) cast.add(index);

  const startClock = (): Statement[] => (b.strict && b.chance(0.8) ? [b.step(call('clock', 16), true)] : []);
  const afterwards = () => {
    const next = () => arrow([], stepsOf(b, cast.action()));
    return [b.step(invoke([cast.action()].flat()[0], 'then', next(), b.maybe(0.5, next)))];
  };
  const pauses = b.pick(5, 15, 40);
  const part = () =>
    b.choose<Statement[]>([
      [60, () => stepsOf(b, cast.action())],
      [b.strict && 8, afterwards],
      [b.strict && pauses, () => [{ kind: 'ticks', count: b.pick(0, 0, 0, 1, 1, 2, 3, 5) }]],
      [b.strict ? 8 : pauses * 2, () => [SETTLE, ...startClock()]],
    ]);

  return [
    ...startClock(),
    ...cast.setUp.map(make => b.step(make())),
    ...(b.chance(0.5) ? [SETTLE, ...startClock()] : []),
    ...b.several(2, b.pick(10, 25, 40), part).flat(),
  ];
}
