import { Arbitrary, type Random, sample, Stream, Value } from 'fast-check';
import { Builder, type Choices } from '../../generate/builder';
import { type HostProgram, programOf } from '../program';
import type { Abilities } from '../protocol';
import { withoutStep } from '../shrink';
import { loans } from './loans';
import { askNode, nodeDoors, nodeStreamOperations } from './node-streams';
import { otherOperations, release, streamMethods } from './operations';
import { Scene } from './scene';
import { newStreams } from './streams';
import { bodyOperations, hostStreams, webDoors } from './web';

/** The abilities are the bare host's. */
export interface Settings extends Abilities {
  inNode: boolean;
  /** Leaves out the steps whose labels match. */
  without?: RegExp;
}

function addStep(scene: Scene): void {
  const group = (weight: number | false, choices: Choices<void>): Choices<void>[number] => [
    choices.some(([possible]) => possible) && weight,
    () => scene.random.choose(choices),
  ];
  scene.random.choose([
    group(2, newStreams(scene)),
    group(5, streamMethods(scene)),
    group(3, loans(scene)),
    group(10, otherOperations(scene)),
    group(5, webDoors(scene)),
    group(scene.given(6, 'body'), bodyOperations(scene)),
    group(scene.inNode && 3, nodeDoors(scene)),
    group(4, nodeStreamOperations(scene)),
  ]);
}

/** Asks for every state, and reads whatever is left, so that a lost or repeated chunk shows. */
function addEnding(scene: Scene): void {
  function inOneTick(addSteps: () => void): void {
    const first = scene.steps.length;
    addSteps();
    scene.steps.slice(first).forEach((step, index) => (step.sameTick = index > 0));
  }
  const [readables, writables, bodies] = [scene.all('readable'), scene.all('writable'), scene.all('body')];
  inOneTick(() => {
    for (const stream of readables) scene.step('readable.locked', `${stream}.locked`);
    for (const stream of writables) scene.step('writable.locked', `${stream}.locked`);
    for (const body of bodies) scene.step('body.bodyUsed', `${body}.bodyUsed`);
    if (scene.inNode) for (const stream of readables) askNode(scene, stream);
    else for (const stream of readables) scene.step('new-Response', `void new Response(${stream})`);
  });
  inOneTick(() => scene.holders.forEach((_, holder) => release(scene, holder)));
  for (const body of bodies) if (scene.random.chance(0.5)) inOneTick(() => scene.step('body.text', `${body}.text()`));
  inOneTick(() => {
    for (const stream of readables) {
      scene.step('drain', `drain(${stream}.getReader(), chunk => log('${stream}.rest', chunk))`);
    }
    for (const stream of writables) scene.step('writer.closed', `${stream}.getWriter().closed`);
  });
  inOneTick(() => {
    for (const source of [...scene.all('source'), ...scene.all('byteSource')]) {
      scene.step('source.close', `${source}.close()`);
    }
  });
}

class HostProgramArbitrary extends Arbitrary<HostProgram> {
  constructor(private readonly settings: Settings) {
    super();
  }

  generate(random: Random): Value<HostProgram> {
    const { inNode, canTransfer, missingFeatures, without } = this.settings;
    const builder = new Builder(random, false, missingFeatures);
    const scene = new Scene(builder, inNode, canTransfer, builder.pick(0, 0, 0.15, 0.5, 0.9));
    builder.several(1, 2, () => builder.choose(builder.chance(0.8) ? newStreams(scene) : hostStreams(scene)));
    builder.several(3, 12, () => addStep(scene));
    addEnding(scene);
    const unwanted = scene.steps.map(({ label }) => label).filter(label => without?.test(label));
    return new Value(programOf(unwanted.reduce(withoutStep, scene.steps)), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is HostProgram {
    return (value as HostProgram | undefined)?.kind === 'hosts';
  }

  /** fast-check tries one candidate at a time, so shrink.ts does that work instead. */
  shrink(): Stream<Value<HostProgram>> {
    return Stream.nil();
  }
}

export function generatePrograms(count: number, seed: number, settings: Settings): HostProgram[] {
  return sample(new HostProgramArbitrary(settings), { numRuns: count, seed });
}
