/** Steps that hand streams to the web platform, and take streams from it. */
import type { Choices } from '../../generate/builder';
import { loans } from './loans';
import { type Call, streamMethods } from './operations';
import type { Scene } from './scene';
import { newStreams } from './streams';

const callInOtherRealm: Call = (stream, className, method, args) =>
  `other.${className}.prototype.${method}.call(${stream}${args ? `, ${args}` : ''})`;

function makeBody(scene: Scene, content: string): void {
  const make = (verb: string, code: string): void => scene.assign(verb, scene.declare('body'), code);
  const init = `{ method: 'POST', body: ${content}, duplex: 'half' }`;
  scene.random.choose([
    [4, () => make('new-Response', `new Response(${content})`)],
    [2, () => make('new-Request', `new Request('http://127.0.0.1/', ${init})`)],
    [!scene.inNode && 2, () => make('new-other.Response', `new other.Response(${content})`)],
  ]);
}

export function bodyOperations(scene: Scene): Choices<void> {
  const use = (member: string): void =>
    scene.step(`body.${member.replace('()', '')}`, `${scene.any('body')}.${member}`);
  function derive(verb: string, sort: 'body' | 'readable', code: string): void {
    scene.assign(verb, scene.declare(sort), code);
  }
  function compare(): void {
    scene.step('body.body.is', `${scene.any('body')}.body === ${scene.any('readable')}`);
  }
  return [
    [4, () => use('text()')],
    [2, () => use('bodyUsed')],
    [3, () => derive('body.clone', 'body', `${scene.any('body')}.clone()`)],
    [3, () => derive('body.body', 'readable', `${scene.any('body')}.body`)],
    [scene.given(1, 'readable'), compare],
  ];
}

function transfer(scene: Scene, sort: 'readable' | 'writable' | 'pair'): void {
  const stream = scene.take(sort);
  const declareCopy = (): string => (sort === 'pair' ? scene.declarePair() : scene.declare(sort));
  function post(verb: string, target: string): void {
    scene.step(`${verb}-${sort}`, `send(${stream}${target}).then(copy => void (${declareCopy()} = copy))`);
    scene.mustSettle = true;
  }
  const cloned = `structuredClone(${stream}, { transfer: [${stream}] })`;
  scene.random.choose([
    [4, () => scene.assign(`transfer-${sort}`, declareCopy(), cloned)],
    [2, () => post('port.postMessage', '')],
    [!scene.inNode && 1, () => post('window.postMessage', ', window')],
    [!scene.inNode && 1, () => post('other.postMessage', ', other')],
    [1, () => scene.step(`clone-${sort}`, `void structuredClone({ stream: ${stream} })`)],
  ]);
}

/** Streams that the host makes. */
export function hostStreams(scene: Scene): Choices<void> {
  function fromBlob(): void {
    const stream = scene.declare('readable');
    scene.byteStreams.add(stream);
    scene.assign('blob.stream', stream, `new Blob([${scene.text()}]).stream()`);
  }
  function fromBody(): void {
    makeBody(scene, scene.random.pick(scene.text(), "''", `new Blob([${scene.text()}])`));
    const stream = scene.declare('readable');
    scene.byteStreams.add(stream);
    scene.assign('body.body', stream, `${scene.all('body').at(-1)}.body`);
  }
  return [
    [2, fromBlob],
    [2, () => makeBody(scene, scene.text())],
    [2, fromBody],
    [2, () => scene.assign('new-CompressionStream', scene.declarePair(), "new CompressionStream('deflate')")],
    [3, () => scene.random.choose(newStreams(scene, 'other.'))],
  ];
}

export function webDoors(scene: Scene): Choices<void> {
  const { random } = scene;
  const hasStream = scene.given(1, 'readable') || scene.given(1, 'writable');

  function askOtherRealm(): void {
    const sort =
      scene.given(1, 'readable') && (!scene.given(1, 'writable') || random.chance(0.6)) ? 'readable' : 'writable';
    const prototype = `other.${sort === 'readable' ? 'Readable' : 'Writable'}Stream.prototype`;
    scene.step('other.locked', `Reflect.get(${prototype}, 'locked', ${scene.any(sort)})`);
  }

  function constructReader(): void {
    const stream = scene.take('readable');
    const realm = random.pick('', 'other.');
    scene.assign(
      `new-${realm}Reader`,
      scene.hold('reader', stream),
      `new ${realm}ReadableStreamDefaultReader(${stream})`,
      `${stream}.getReader()`,
    );
  }

  return [
    [scene.given(8, 'readable'), () => makeBody(scene, scene.free('readable'))],
    [scene.canTransfer && scene.given(3, 'readable'), () => transfer(scene, 'readable')],
    [scene.canTransfer && scene.given(3, 'writable'), () => transfer(scene, 'writable')],
    [scene.canTransfer && scene.given(3, 'pair'), () => transfer(scene, 'pair')],
    [hasStream && 5, () => random.choose(streamMethods(scene, callInOtherRealm, 'other.'))],
    [hasStream && 3, () => random.choose(loans(scene, callInOtherRealm, 'other.'))],
    [hasStream, askOtherRealm],
    [scene.given(1, 'readable'), constructReader],
    [4, () => random.choose(hostStreams(scene))],
  ];
}
