/** Runs of steps that take a lock, use it and give it back. Single steps seldom line up that way by chance. */
import type { Choices } from '../../generate/builder';
import { type Call, getReader, getWriter, release } from './operations';
import type { Scene } from './scene';

export function loans(scene: Scene, call?: Call, prefix?: string): Choices<void> {
  const { random } = scene;

  function lendReadable(): void {
    const reader = getReader(scene, call, prefix);
    const view = reader.startsWith('byob') ? `new Uint8Array(${random.pick(1, 2, 8)})` : '';
    random.several(0, 3, () => scene.step('reader.read', `${reader}.read(${view})`));
    if (random.chance(0.25)) scene.step('reader.cancel', `${reader}.cancel(${scene.reason()})`);
    release(scene, reader);
  }

  function lendWritable(): void {
    const writer = getWriter(scene, call, prefix);
    random.several(0, 3, () => scene.step('writer.write', `${writer}.write(${scene.chunk()})`));
    if (random.chance(0.3)) scene.step('writer.close', `${writer}.close()`);
    else if (random.chance(0.2)) scene.step('writer.abort', `${writer}.abort(${scene.reason()})`);
    release(scene, writer);
  }

  return [
    [scene.given(3, 'readable'), lendReadable],
    [scene.given(2, 'writable'), lendWritable],
  ];
}
