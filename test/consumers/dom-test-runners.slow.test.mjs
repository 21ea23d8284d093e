// Runs fixtures/dom-tests in real test runners, with one of the scripts as their only set-up file.

import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FIXTURES, installedProject, readJSON, writeFiles } from './support/project.mjs';
import { TOOLS, describeWith, linkTools, runTool } from './support/tools.mjs';

const SPECS = join(FIXTURES, 'dom-tests');
const LIBRARIES = ['msw', 'undici'];
const REPORT = 'report.json';

function withJest(project, jest, environment, setupFiles) {
  const config = {
    setupFiles,
    testEnvironment: join(TOOLS, environment),
    testRegex: 'spec\\.cjs$',
    cacheDirectory: join(project, 'cache'),
    watchman: false,
    // The rest is for msw.
    testEnvironmentOptions: { customExportConditions: [''] },
    transform: { '(\\.mjs|until-async/.*\\.js)$': join(import.meta.dirname, 'support/es-modules-for-jest.cjs') },
    transformIgnorePatterns: [],
  };
  const args = ['--json', `--outputFile=${REPORT}`, '--runInBand', '--config', JSON.stringify(config)];
  return runTool(project, jest, ...args);
}

function withVitest(project, vitest, environment, setupFiles) {
  const test = { setupFiles, environment, globals: true, maxWorkers: 1 };
  writeFiles(project, { 'vitest.config.mjs': `export default ${JSON.stringify({ test })};` });
  return runTool(project, vitest, 'run', '--reporter=json', `--outputFile=${REPORT}`);
}

/** Resolves with the result of each test, and the runner's complaint if it had one. */
async function runSpecs([run, runner, environment], setupFiles) {
  const project = await installedProject();
  cpSync(SPECS, project, { recursive: true });
  linkTools(project, LIBRARIES);
  let failure;
  await run(project, runner, environment, setupFiles).catch(error => (failure = error));
  try {
    return { files: readJSON(project, REPORT).testResults, failure };
  } catch (error) {
    throw failure ?? error;
  }
}

const failedTests = ({ assertionResults }) => assertionResults.filter(({ status }) => status !== 'passed');

const BYTE_STREAMS = /^a byte stream gives/;
const COMPRESSION = /compresses .* own bytes/;
const ENCODER = /^encodes into/;
const BLOB = /^streams a Blob as/;
const HAPPY_DOM_BLOB = /^streams a Blob as|empty Blob|^leaves the Blob|^takes a BYOB/;

// The lists name the tests of whatever the environment has for itself and a script leaves in place, such as Node's
// classes, whose bytes are another realm's. Those may fail, but only if they also fail with no script.
for (const [title, setUp, leftByDefault, leftByReplace] of [
  ['Jest 29 with jsdom', [withJest, 'jest29', 'jest-environment-jsdom29'], [], []],
  ['Jest 30 with jsdom', [withJest, 'jest', 'jest-environment-jsdom'], [], []],
  ['Jest 30 with jest-fixed-jsdom', [withJest, 'jest', 'jest-fixed-jsdom'], [BLOB, ENCODER], [BLOB]],
  ['Vitest with jsdom', [withVitest, 'vitest', 'jsdom'], [BYTE_STREAMS, COMPRESSION, ENCODER], [COMPRESSION]],
  ['Vitest with happy-dom', [withVitest, 'vitest', 'happy-dom'], [HAPPY_DOM_BLOB], [HAPPY_DOM_BLOB]],
]) {
  let bareRun;
  const bareFailures = async () => (await (bareRun ??= runSpecs(setUp, []))).files.flatMap(failedTests);

  for (const [script, left] of [
    ['millrace/polyfill', leftByDefault],
    ['millrace/polyfill/replace', leftByReplace],
  ]) {
    describeWith([...setUp.slice(1), ...LIBRARIES], `${title} and ${script}`, () => {
      let files, failure, excused;
      before(async () => {
        ({ files, failure } = await runSpecs(setUp, [script]));
        excused = (left.length ? await bareFailures() : [])
          .map(({ fullName }) => fullName)
          .filter(name => left.some(pattern => pattern.test(name)));
      });

      for (const spec of readdirSync(SPECS).filter(file => file.includes('.spec.'))) {
        it(`passes ${spec}`, () => {
          const file = files.find(({ name }) => basename(name) === spec);
          assert.ok(file.assertionResults.length, `No test ran. ${file.message}`);
          const problems = failedTests(file)
            .filter(({ fullName }) => !excused.includes(fullName))
            .map(({ fullName, failureMessages }) => `${fullName}: ${failureMessages.join('\n')}`);
          assert.ok(!problems.length, problems.join('\n\n'));
        });
      }

      // A runner fails for an excused test too, which would hide such an error.
      if (!left.length) it('leaves no error outside the tests', () => assert.ifError(failure));
    });
  }
}
