/** Steps that hand streams to `node:stream`, and take streams from it. In the plain twin, a reader or writer stands in. */
import type { Choices } from '../../generate/builder';
import { signal } from './operations';
import type { Scene } from './scene';

type Side = 'readable' | 'writable';

export function askNode(scene: Scene, stream: string): void {
  const questions = ['isDisturbed', 'isErrored', 'isReadable'].map(name => `node.${name}(${stream})`);
  scene.step('isDisturbed,isErrored,isReadable', `[${questions.join(', ')}]`, 'demand()');
}

function fromWeb(scene: Scene, side: Side): void {
  const stream = scene.take(side);
  const [className, holder] =
    side === 'readable' ? (['Readable', 'Reader'] as const) : (['Writable', 'Writer'] as const);
  const name = scene.declare(`node${className}`);
  const code = `watch(node.${className}.fromWeb(${stream}), '${name}', log)`;
  scene.assign(`${className}.fromWeb`, name, code, `${stream}.get${holder}()`);
}

function duplexFromWeb(scene: Scene): void {
  const pair = scene.take('pair');
  const [readable, writable] = [scene.declare('nodeReadable'), scene.declare('nodeWritable')];
  scene.step(
    'Duplex.fromWeb',
    `void (${readable} = ${writable} = watch(node.Duplex.fromWeb(${pair}), '${readable}', log))`,
    `void (${writable} = ${pair}.writable.getWriter(), ${readable} = ${pair}.readable.getReader())`,
  );
}

function toWeb(scene: Scene): void {
  function readable(): void {
    const name = scene.declare('readable');
    const chunks = `[${scene.random.several(0, 3, () => scene.bytes()).join(', ')}]`;
    const code = `node.Readable.toWeb(watch(node.Readable.from(${chunks}), '${name}', log))`;
    const plain = `new ReadableStream({ start(c) { for (const chunk of ${chunks}) c.enqueue(chunk); c.close(); } })`;
    scene.assign('Readable.toWeb', name, code, plain);
  }
  function writable(): void {
    const name = scene.declare('writable');
    const write = `log('${name}.write', chunk)`;
    const sink = `new node.Writable({ write(chunk, _, done) { ${write}; done(); } })`;
    const plain = `new WritableStream({ write(chunk) { ${write}; } })`;
    scene.assign('Writable.toWeb', name, `node.Writable.toWeb(watch(${sink}, '${name}', log))`, plain);
  }
  function duplex(): void {
    const name = scene.declarePair();
    const code = `node.Duplex.toWeb(watch(new node.PassThrough(), '${name}', log))`;
    scene.assign('Duplex.toWeb', name, code, 'new TransformStream({}, {}, { highWaterMark: Infinity })');
  }
  scene.random.pick(readable, writable, duplex)();
}

function pipeline(scene: Scene): void {
  const [source, destination] = [scene.free('readable'), scene.free('writable')];
  const pair = scene.given(1, 'pair') && scene.random.chance(0.4) ? scene.free('pair') : undefined;
  if (scene.couldLoop(source, destination, ...(pair ? [pair] : []))) return;
  scene.locked.add(source).add(destination);
  scene.step(
    'pipeline',
    `node.promises.pipeline(${source}, ${pair ? `${pair}, ` : ''}${destination})`,
    `${source}${pair ? `.pipeThrough(${pair})` : ''}.pipeTo(${destination})`,
  );
}

function wrapInProxy(scene: Scene, side: Side): void {
  const stream = scene.free(side);
  scene.assign('Proxy', scene.declare(side), `new Proxy(${stream}, {})`, stream);
}

export function nodeDoors(scene: Scene): Choices<void> {
  const finished = (stream: string): void => scene.step('finished', `node.promises.finished(${stream})`, 'undefined');
  const addSignal = (stream: string): void => {
    const aborted = signal(scene);
    scene.step('addAbortSignal', `void node.addAbortSignal(${aborted}, ${stream})`, `void ${aborted}`);
  };
  const checkClass = (side: Side): void => {
    const className = side === 'readable' ? 'ReadableStream' : 'WritableStream';
    const stream = scene.any(side);
    scene.step('instanceof', `[${stream} instanceof ${className}, ${stream} instanceof other.${className}]`);
  };
  return [
    ...(['readable', 'writable'] as const).flatMap((side): Choices<void> => [
      [scene.given(4, side), () => fromWeb(scene, side)],
      [scene.given(3, side), () => finished(scene.any(side))],
      [scene.given(3, side), () => askNode(scene, scene.any(side))],
      [scene.given(2, side), () => addSignal(scene.any(side))],
      [scene.given(2, side), () => wrapInProxy(scene, side)],
      [scene.given(1, side), () => checkClass(side)],
    ]),
    [scene.given(3, 'pair'), () => duplexFromWeb(scene)],
    [scene.given(4, 'readable', 'writable'), () => pipeline(scene)],
    [3, () => toWeb(scene)],
  ];
}

export function nodeStreamOperations(scene: Scene): Choices<void> {
  function flow(): void {
    const name = scene.any('nodeReadable');
    const onChunk = `chunk => log('${name}.data', chunk)`;
    scene.step('node.flow', `void ${name}.on('data', ${onChunk})`, `drain(${name}, ${onChunk})`);
  }
  function use(weight: number, sort: 'nodeReadable' | 'nodeWritable', method: string, plain: string, args = () => '') {
    const step = (): void => {
      const [name, given] = [scene.any(sort), args()];
      scene.step(`node.${method}`, `void ${name}.${method}(${given})`, `${name}.${plain}(${given})`);
    };
    return [scene.given(weight, sort), step] as Choices<void>[number];
  }
  return [
    [scene.given(4, 'nodeReadable'), flow],
    use(1, 'nodeReadable', 'destroy', 'cancel', () => scene.reason()),
    use(4, 'nodeWritable', 'write', 'write', () => scene.bytes()),
    use(2, 'nodeWritable', 'end', 'close'),
    use(1, 'nodeWritable', 'destroy', 'abort', () => scene.reason()),
  ];
}
