/** Steps that make streams. `realm` is "other." for the host's own classes, and empty for the globals. */
import type { Choices } from '../../generate/builder';
import type { Scene } from './scene';

function strategy(scene: Scene): string {
  return scene.optional(0.4, () => `, { highWaterMark: ${scene.random.pick(0, 1, 3)} }`);
}

/** A callback that logs its argument, and now and then fails. */
function logged(scene: Scene, owner: string, name: string): string {
  const failure = scene.optional(0.08, () => ` throw ${scene.reason()};`);
  return `${name}(value) { log('${owner}.${name}', ${name === 'flush' ? 'undefined' : 'value'});${failure} }, `;
}

function makeReadable(scene: Scene, realm: string, isBytes: boolean): void {
  const { random } = scene;
  const source = scene.declare(isBytes ? 'byteSource' : 'source');
  const stream = scene.declare('readable');
  if (isBytes) scene.byteStreams.add(stream);
  const chunk = (): string => (isBytes ? scene.bytes() : scene.chunk());
  const close = isBytes ? 'c.close(); c.byobRequest?.respond(0);' : 'c.close();';
  const ending = (): string => (random.chance(0.75) ? close : `c.error(${scene.reason()});`);
  const queued = random.several(0, 3, () => scene.optional(0.7, () => ` c.enqueue(${chunk()});`)).join('');
  const start = `start(c) { ${source} = c;${queued}${scene.optional(0.25, () => ` ${ending()}`)} }, `;
  const pull = scene.optional(0.3, () => {
    const chunks = random.several(1, 4, chunk).join(', ');
    const otherwise = random.chance(0.7) ? ` else { ${ending()} }` : '';
    return `pull: (left => c => { if (left.length) c.enqueue(left.shift());${otherwise} })([${chunks}]), `;
  });
  const type = isBytes ? `type: 'bytes', ${scene.optional(0.2, () => 'autoAllocateChunkSize: 4, ')}` : '';
  const members = type + start + pull + logged(scene, stream, 'cancel');
  scene.assign(`new-${realm}ReadableStream`, stream, `new ${realm}ReadableStream({ ${members}}${strategy(scene)})`);
}

function makeWritable(scene: Scene, realm: string): void {
  const stream = scene.declare('writable');
  const held = (): string => ` return new Promise(resolve => (${scene.declare('finishWrite')} = resolve));`;
  const outcome = scene.optional(0.35, () => (scene.random.chance(0.7) ? held() : ` throw ${scene.reason()};`));
  const members = [
    `start(c) { ${scene.declare('sink')} = c; }, `,
    `write(chunk) { log('${stream}.write', chunk);${outcome} }, `,
    `close() { log('${stream}.close');${scene.optional(0.2, held)} }, `,
    logged(scene, stream, 'abort'),
  ].join('');
  scene.assign(`new-${realm}WritableStream`, stream, `new ${realm}WritableStream({ ${members}}${strategy(scene)})`);
}

function makeTransform(scene: Scene, realm: string): void {
  const pair = scene.declarePair();
  const more = (): string =>
    scene.random.pick(`c.enqueue(${scene.bytes()})`, 'c.terminate()', `throw ${scene.reason()}`);
  const members = [
    `start(c) { ${scene.declare('transformer')} = c; }, `,
    scene.optional(0.5, () => `transform(chunk, c) { log('${pair}.transform', chunk); c.enqueue(chunk); }, `) ||
      scene.optional(0.3, () => `transform(chunk, c) { c.enqueue(chunk); ${more()}; }, `),
    scene.random.chance(0.5) ? logged(scene, pair, 'flush') : '',
    scene.random.has('transformer.cancel') && scene.random.chance(0.5) ? logged(scene, pair, 'cancel') : '',
  ].join('');
  const strategies = scene.optional(0.4, () => `, undefined, { highWaterMark: ${scene.random.pick(1, 3)} }`);
  scene.assign(`new-${realm}TransformStream`, pair, `new ${realm}TransformStream({ ${members}}${strategies})`);
}

function makeFromIterable(scene: Scene, realm: string): void {
  const stream = scene.declare('readable');
  const yields = scene.random.several(0, 3, () => `«yield ${scene.chunk()}; »`).join('');
  const body = `try { ${yields}${scene.optional(0.2, () => `throw ${scene.reason()}; `)}} finally { log('${stream}.finally'); }`;
  scene.assign('from', stream, `${realm}ReadableStream.from((async function* () { ${body} })())`);
}

export function newStreams(scene: Scene, realm = ''): Choices<void> {
  const { random } = scene;
  return [
    [5, () => makeReadable(scene, realm, false)],
    [random.has('byte streams') && 3, () => makeReadable(scene, realm, true)],
    [3, () => makeWritable(scene, realm)],
    [3, () => makeTransform(scene, realm)],
    [random.has('ReadableStream.from') && 1, () => makeFromIterable(scene, realm)],
  ];
}
