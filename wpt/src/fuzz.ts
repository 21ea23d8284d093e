// --fuzz: runs guest/fuzz.js in the engine, and starts it again after a program that crashes or hangs it.
import { CannotRun } from './errors.js';
import { importUrlOf } from './implementation.js';
import { guestScript } from './job.js';
import type { FuzzSettings } from './protocol.js';
import { plain, showProgress } from './report/terminal.js';
import type { Runner } from './run.js';

function asComment(text: string): string {
  return text.replace(/^/gm, '// ') + '\n';
}

/** Prints each distinct divergence as it is found, and returns how many there were. */
export async function fuzzEngine(runner: Runner, settings: FuzzSettings, impl?: string): Promise<number> {
  const { count, seed, maxDivergences } = settings;
  const importFrom = impl && importUrlOf(impl);
  const preface = impl && !importFrom ? asComment(`Load ${impl} first.`) : '';
  const seen = new Set<string>();
  let missing: string[] = [];
  let inconclusive = 0;
  let done = 0;

  function report(signature: string, script: string): void {
    if (seen.has(signature) || seen.size >= maxDivergences) return;
    seen.add(signature);
    showProgress(count, count, '');
    console.log(plain(`\n${asComment(`==== Divergence ${seen.size}: ${signature}`)}${preface}${script.trimEnd()}`));
  }

  for (let round = 0; done < count && seen.size < maxDivergences; round++) {
    const thisRound: FuzzSettings = { count: count - done, seed: seed + round, maxDivergences, importFrom };
    const doneBefore = done;
    let running: string | undefined;
    let finished = false;
    const setup = { name: 'settings.js', source: `self.millraceFuzz = ${JSON.stringify(thisRound)};` };
    const { status, message, subtests } = await runner.fuzz([setup, guestScript('fuzz.js')], event => {
      if (event[0] === 'program') {
        running = event[2];
        done = Math.min(count, doneBefore + event[1] + 1);
        showProgress(done, count, `programs, ${seen.size} divergences`);
      } else if (event[0] === 'divergence') {
        report(event[1], event[2]);
      } else if (event[0] === 'uncaught' && running) {
        report(event[1].split('\n')[0]!, running);
      } else if (event[0] === 'fuzzed') {
        finished = true;
        done = doneBefore + event[1];
        inconclusive += event[2];
        missing = event[3];
      }
    });
    if (finished) break;
    if (!running || subtests[0]?.status === 'FAIL') {
      throw new CannotRun(`The fuzzer could not run in this engine: ${subtests[0]?.message || message}`);
    }
    const what = status === 'TIMEOUT' ? 'the engine hangs' : 'the engine crashes';
    report(
      `${what}: ${message.split('\n')[0]}`,
      asComment(`This is the last program that started, not shrunk.\n${message}`) + running,
    );
  }

  showProgress(count, count, '');
  if (missing.length > 0) console.log(`\nThe engine lacks these, so no program used them: ${missing.join(', ')}.`);
  const stopped = done < count ? ' Stopped early: --max-divergences allows more.' : '';
  console.log(
    `\n${seen.size} distinct divergence${seen.size === 1 ? '' : 's'} in ${done} programs (seed ${seed}; ` +
      `${inconclusive} set aside because the Standard leaves their outcome open).${stopped}\n`,
  );
  return seen.size;
}
