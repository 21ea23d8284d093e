/** Steps that use nothing but the Streams Standard. */
import type { Choices } from '../../generate/builder';
import type { Scene, Sort } from './scene';

/** Writes a call of a stream's method. The host's side calls them through the prototypes of another realm. */
export type Call = (stream: string, className: string, method: string, args?: string) => string;

const callDirectly: Call = (stream, _, method, args = '') => `${stream}.${method}(${args})`;

export function signal(scene: Scene): string {
  return `(${scene.declare('aborter')} = new AbortController()).signal`;
}

function pipeOptions(scene: Scene): string {
  const flags = ['preventClose', 'preventAbort', 'preventCancel'].map(flag =>
    scene.optional(0.2, () => `${flag}: true, `),
  );
  const members = flags.join('') + scene.optional(0.2, () => `signal: ${signal(scene)} `);
  return members && `, { ${members}}`;
}

export function getReader(scene: Scene, call = callDirectly, prefix = ''): string {
  const stream = scene.take('readable');
  const isByob = scene.random.has('byte streams') && scene.random.chance(scene.byteStreams.has(stream) ? 0.6 : 0.04);
  const reader = scene.hold(isByob ? 'byobReader' : 'reader', stream);
  scene.assign(
    `${prefix}getReader`,
    reader,
    call(stream, 'ReadableStream', 'getReader', isByob ? "{ mode: 'byob' }" : ''),
  );
  return reader;
}

export function getWriter(scene: Scene, call = callDirectly, prefix = ''): string {
  const stream = scene.take('writable');
  const writer = scene.hold('writer', stream);
  scene.assign(`${prefix}getWriter`, writer, call(stream, 'WritableStream', 'getWriter'));
  return writer;
}

export function streamMethods(scene: Scene, call = callDirectly, prefix = ''): Choices<void> {
  const onReadable = (stream: string, method: string, args?: string): string =>
    call(stream, 'ReadableStream', method, args);
  const onWritable = (stream: string, method: string, args?: string): string =>
    call(stream, 'WritableStream', method, args);

  function iterate(): void {
    const stream = scene.take('readable');
    const options = scene.optional(0.4, () => '{ preventCancel: true }');
    scene.assign(`${prefix}values`, scene.hold('iterator', stream), onReadable(stream, 'values', options));
  }

  function tee(): void {
    const stream = scene.take('readable');
    const branches = [scene.declare('readable'), scene.declare('readable')];
    if (scene.byteStreams.has(stream)) for (const branch of branches) scene.byteStreams.add(branch);
    scene.assign(`${prefix}tee`, `[${branches.join(', ')}]`, onReadable(stream, 'tee'));
  }

  function pipeTo(): void {
    const [stream, destination] = [scene.free('readable'), scene.free('writable')];
    if (scene.couldLoop(stream, destination)) return;
    scene.locked.add(stream).add(destination);
    scene.step(`${prefix}pipeTo`, onReadable(stream, 'pipeTo', destination + pipeOptions(scene)));
  }

  function pipeThrough(): void {
    const [stream, pair] = [scene.free('readable'), scene.free('pair')];
    if (scene.couldLoop(stream, pair)) return;
    scene.locked.add(stream).add(`${pair}.writable`);
    scene.step(`${prefix}pipeThrough`, `void ${onReadable(stream, 'pipeThrough', pair + pipeOptions(scene))}`);
  }

  const end = (sort: Sort, on: typeof onReadable, method: string, args: string): void =>
    scene.step(prefix + method, on(scene.free(sort), method, args));
  return [
    [scene.given(6, 'readable'), () => getReader(scene, call, prefix)],
    [scene.random.has('async iteration') && scene.given(1, 'readable'), iterate],
    [scene.given(2, 'readable'), tee],
    [scene.given(5, 'readable', 'writable'), pipeTo],
    [scene.given(4, 'readable', 'pair'), pipeThrough],
    [scene.given(2, 'readable'), () => end('readable', onReadable, 'cancel', scene.reason())],
    [scene.given(5, 'writable'), () => getWriter(scene, call, prefix)],
    [scene.given(1, 'writable'), () => end('writable', onWritable, 'abort', scene.reason())],
    [scene.given(1, 'writable'), () => end('writable', onWritable, 'close', '')],
  ];
}

export function release(scene: Scene, holder: string): void {
  scene.locked.delete(scene.holders.get(holder)!);
  const method = holder.startsWith('iterator') ? 'return' : 'releaseLock';
  scene.step(method, `${holder}.${method}()`);
}

/** Steps on readers, writers, iterators and controllers. */
export function otherOperations(scene: Scene): Choices<void> {
  const { random } = scene;
  const use = (weight: number, sort: Sort, member: string, args?: () => string): Choices<void>[number] => [
    scene.given(weight, sort),
    () => scene.step(`${sort}.${member}`, `${scene.any(sort)}.${member}${args ? `(${args()})` : ''}`),
  ];
  const none = (): string => '';
  const reason = (): string => scene.reason();
  const chunk = (): string => scene.chunk();

  function closeBytes(): void {
    const source = scene.any('byteSource');
    scene.step('byteSource.close', `(${source}.close(), ${source}.byobRequest?.respond(0))`);
  }

  return [
    use(8, 'reader', 'read', none),
    use(8, 'byobReader', 'read', () => `new Uint8Array(${random.pick(1, 2, 8)})`),
    ...(['reader', 'byobReader'] as const).flatMap(sort => [use(1, sort, 'cancel', reason), use(1, sort, 'closed')]),
    use(6, 'iterator', 'next', none),
    use(8, 'writer', 'write', chunk),
    use(2, 'writer', 'close', none),
    use(1, 'writer', 'abort', reason),
    use(1, 'writer', 'closed'),
    use(1, 'writer', 'ready'),
    [scene.holders.size > 0 && 7, () => release(scene, random.pick(...scene.holders.keys()))],
    use(4, 'source', 'enqueue', chunk),
    use(2, 'source', 'close', none),
    use(3, 'byteSource', 'enqueue', () => scene.bytes()),
    [
      scene.given(2, 'byteSource'),
      () => scene.step('respond', `respond(${scene.any('byteSource')}, ${scene.text(1)})`),
    ],
    [scene.given(2, 'byteSource'), closeBytes],
    use(2, 'transformer', 'enqueue', chunk),
    use(1, 'transformer', 'terminate', none),
    ...(['source', 'byteSource', 'sink', 'transformer'] as const).map(sort => use(1, sort, 'error', reason)),
    [scene.given(4, 'finishWrite'), () => scene.step('finishWrite', `${scene.any('finishWrite')}?.()`)],
    use(4, 'aborter', 'abort', reason),
    use(2, 'readable', 'locked'),
    use(1, 'writable', 'locked'),
  ];
}
