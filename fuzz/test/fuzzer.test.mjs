import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { types } from 'node:util';
import { build } from 'esbuild';
import { sample } from 'fast-check';
import { check, fuzz, printScript, programs, run } from 'millrace-fuzz';
import { nodeHost } from 'millrace-fuzz/node';
import * as reference from 'millrace-reference-impl';
import * as ponyfill from '../../dist/ponyfill.mjs';
import * as faulty from './faulty-streams.mjs';
import { FAULTY, against, fromRoot, runNode, scratchFolder } from './helpers.mjs';

const samples = (count, seed, mode = 'strict') => sample(programs(mode), { numRuns: count, seed });

describe('The fuzzer', function () {
  this.timeout(300_000);
  const folder = scratchFolder();

  function outputOf(script) {
    writeFileSync(join(folder.path, 'script.mjs'), script);
    const { status, stdout, stderr } = runNode(['script.mjs'], folder.path);
    assert.equal(status, 0, stderr);
    return stdout.trimEnd().split('\n');
  }

  describe('scripts', () => {
    it('shrinks a failure to a short script that shows it when run by itself', async () => {
      const { divergences } = await fuzz({ ...against(faulty), count: 2000, seed: 1, importFrom: FAULTY.href });
      assert.equal(divergences.length, 1);
      const [{ program, script, difference, expectedTrace, actualTrace }] = divergences;
      assert.ok(program.statements.length <= 6, script);
      assert.match(script, /Writer\.abort\('reason\d+'\)/);
      assert.ok(script.includes(`// Expected: ${difference.expected}`));
      assert.deepEqual(outputOf(script), actualTrace);
      const repaired = script.replace(FAULTY.href, import.meta.resolve('millrace-reference-impl'));
      assert.deepEqual(outputOf(repaired), expectedTrace);
      assert.notDeepEqual(actualTrace, expectedTrace);
    });

    it('prints whole programs that log just what the interpreter records', async () => {
      const importFrom = import.meta.resolve('millrace-reference-impl');
      const chosen = samples(16, 3);
      assert.deepEqual(new Set(chosen.map(({ piped }) => piped)), new Set([true, false]));
      for (const program of chosen) {
        assert.deepEqual(outputOf(printScript(program, { importFrom })), await run(program, reference, nodeHost));
      }
    });

    it('keeps text in comments, labels and literals as text', () => {
      const text = '\'"`\\ ${1} */\u2028process.exit(3)';
      const step = { kind: 'step', label: text, expression: { kind: 'literal', value: text }, discard: false };
      const script = printScript(
        { version: 1, piped: false, statements: [step] },
        { comment: ['\nprocess.exit(3)', text] },
      );
      assert.equal(outputOf(script)[0], `${text} returned '${text}'`);
    });
  });

  describe('programs', () => {
    it('are the same for the same seed, and differ for another', () => {
      assert.deepEqual(samples(20, 5), samples(20, 5));
      assert.notDeepEqual(samples(20, 5), samples(20, 6));
    });

    it('carry a format version and survive JSON', () => {
      for (const program of samples(200, 7)) {
        assert.equal(program.version, 1);
        assert.deepEqual(JSON.parse(JSON.stringify(program)), program);
      }
    });

    it('are refused when they are from a newer fuzzer, or are not programs', async () => {
      const [program] = samples(1, 1);
      await assert.rejects(run({ ...program, version: 2 }, reference, nodeHost), /version 2; use a newer fuzzer/);
      for (const other of [null, {}, { ...program, statements: [{}] }]) {
        await assert.rejects(run(other, reference, nodeHost), /not a program/);
      }
    });

    it("have unhandled rejections in their traces, and give the host's listeners back", async () => {
      const listeners = process.listeners('unhandledRejection');
      const callee = { kind: 'get', object: { kind: 'name', name: 'Promise' }, key: 'reject' };
      const expression = { kind: 'call', callee, args: [{ kind: 'literal', value: 'lost' }] };
      const statements = [{ kind: 'step', label: 'reject', expression, discard: true }];
      const trace = await run({ version: 1, piped: false, statements }, reference, nodeHost);
      assert.ok(trace.includes("unhandledrejection 'lost'"), trace.join('\n'));
      assert.deepEqual(process.listeners('unhandledRejection'), listeners);
    });
  });

  describe('is independent of what it compares', () => {
    it('imports nothing but fast-check, so it runs in any engine', async () => {
      const entryPoints = [fromRoot('fuzz/src/index.ts')];
      const options = { bundle: true, packages: 'external', format: 'esm', write: false, metafile: true };
      const { metafile } = await build({ ...options, entryPoints, absWorkingDir: fromRoot('fuzz') });
      assert.deepEqual(
        Object.keys(metafile.inputs).filter(path => !path.startsWith('src/')),
        [],
      );
      const imports = Object.values(metafile.outputs).flatMap(output => output.imports.map(({ path }) => path));
      assert.deepEqual([...new Set(imports)], ['fast-check']);
    });

    it("uses the classes it is given, and never the engine's", async () => {
      const [program] = samples(1, 1);
      const constructed = (await run(program, {}, nodeHost)).filter(event => /^(\w+Stream|from)#/.test(event));
      assert.ok(constructed.length > 0);
      for (const event of constructed) assert.match(event, /threw TypeError$/);
    });

    it('takes any implementation as the oracle', async () => {
      const options = { ...against(faulty), expected: ponyfill, count: 2000, seed: 1 };
      const { divergences } = await fuzz(options);
      assert.equal(divergences.length, 1);
      assert.deepEqual(await check(divergences[0].program, { ...options, expected: faulty }), { kind: 'same' });
    });
  });

  describe('in standard mode', () => {
    /** Every read settles a microtask late. */
    class ReadableStream extends reference.ReadableStream {
      getReader(...args) {
        const reader = super.getReader(...args);
        const { read } = reader;
        return Object.assign(reader, { read: (...args) => read.apply(reader, args).then() });
      }
    }
    const late = { ...reference, ReadableStream };

    it('overlooks a microtask that strict mode reports', async () => {
      assert.equal((await fuzz({ ...against(late), count: 300, seed: 1 })).divergences.length, 1);
      assert.deepEqual((await fuzz({ ...against(late, 'standard'), count: 300, seed: 1 })).divergences, []);
    });

    it('still reports a wrong outcome', async () => {
      assert.equal((await fuzz({ ...against(faulty, 'standard'), count: 2000, seed: 1 })).divergences.length, 1);
    });

    it('reports one habit once, whatever the values', async () => {
      const withExtra = source => reason => source.cancel(reason, 'extra');
      class ReadableStream extends reference.ReadableStream {
        constructor(source, strategy) {
          const isPlain = !types.isProxy(source) && typeof source?.cancel === 'function';
          super(isPlain ? { ...source, cancel: withExtra(source) } : source, strategy);
        }
      }
      const comparison = against({ ...reference, ReadableStream }, 'standard');
      const { divergences } = await fuzz({ ...comparison, count: 300, seed: 1, maxDivergences: 5 });
      assert.deepEqual(
        divergences.map(({ signature }) => signature),
        ['r.cancel is called with an extra argument'],
      );
    });

    it('names a missing feature once, and leaves it out of the programs', async () => {
      const hidden = (target, key) => key !== 'from' && key in target;
      const get = (target, key) => (key === 'from' ? undefined : target[key]);
      const actual = { ...reference, ReadableStream: new Proxy(reference.ReadableStream, { has: hidden, get }) };
      const { missingFeatures, divergences } = await fuzz({ ...against(actual, 'standard'), count: 300, seed: 1 });
      assert.deepEqual({ missingFeatures, divergences }, { missingFeatures: ['ReadableStream.from'], divergences: [] });
    });
  });
});
