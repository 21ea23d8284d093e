import { Arbitrary, type Random, Stream, Value } from 'fast-check';
import type { Mode } from './check';
import type { Feature } from './features';
import { Builder } from './generate/builder';
import { interleavedStatements } from './generate/interleaved';
import { pipelineStatements } from './generate/pipeline';
import { PROGRAM_VERSION, type Program } from './program';
import { smallerPrograms } from './shrink';

const SHARE_WITH_PIPES = 0.25;

class ProgramArbitrary extends Arbitrary<Program> {
  constructor(
    private readonly mode: Mode,
    private readonly omitted: readonly Feature[],
  ) {
    super();
  }

  generate(random: Random): Value<Program> {
    const builder = new Builder(random, this.mode === 'strict', this.omitted);
    const piped = builder.chance(SHARE_WITH_PIPES);
    const statements = piped ? pipelineStatements(builder) : interleavedStatements(builder);
    return new Value({ version: PROGRAM_VERSION, piped, statements }, 0);
  }

  canShrinkWithoutContext(value: unknown): value is Program {
    return (value as Program | undefined)?.version === PROGRAM_VERSION;
  }

  /** The context is how far the last round got. Going on from there saves retrying what has just failed. */
  shrink(program: Program, context: unknown): Stream<Value<Program>> {
    const candidates = [...smallerPrograms(program)].map((smaller, index) => new Value(smaller, index));
    const start = typeof context === 'number' ? context : 0;
    return new Stream([...candidates.slice(start), ...candidates.slice(0, start)].values());
  }
}

/** A fast-check arbitrary of programs that suit the mode and leave out the given features. */
export function programs(mode: Mode, omitted: readonly Feature[] = []): Arbitrary<Program> {
  return new ProgramArbitrary(mode, omitted);
}
