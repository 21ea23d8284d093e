// Runs fixtures/dom-tests in real test runners, with the polyfill as their only set-up file.

import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FIXTURES, installedProject, readJSON, writeFiles } from './support/project.mjs';
import { TOOLS, describeWith, linkTools, runTool } from './support/tools.mjs';

const SPECS = join(FIXTURES, 'dom-tests');
const LIBRARIES = ['msw', 'undici'];
const REPORT = 'report.json';
const setupFiles = ['millrace/polyfill'];

function withJest(project, jest, environment) {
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

function withVitest(project, vitest, environment) {
  const test = { setupFiles, environment, globals: true, maxWorkers: 1 };
  writeFiles(project, { 'vitest.config.mjs': `export default ${JSON.stringify({ test })};` });
  return runTool(project, vitest, 'run', '--reporter=json', `--outputFile=${REPORT}`);
}

for (const [title, run, runner, environment] of [
  ['Jest 29 with jsdom', withJest, 'jest29', 'jest-environment-jsdom29'],
  ['Jest 30 with jsdom', withJest, 'jest', 'jest-environment-jsdom'],
  ['Jest 30 with jest-fixed-jsdom', withJest, 'jest', 'jest-fixed-jsdom'],
  ['Vitest with jsdom', withVitest, 'vitest', 'jsdom'],
  ['Vitest with happy-dom', withVitest, 'vitest', 'happy-dom'],
]) {
  describeWith([runner, environment, ...LIBRARIES], title, () => {
    let results, failure;
    before(async () => {
      const project = await installedProject();
      cpSync(SPECS, project, { recursive: true });
      linkTools(project, LIBRARIES);
      await run(project, runner, environment).catch(error => (failure = error));
      try {
        results = readJSON(project, REPORT).testResults;
      } catch (error) {
        throw failure ?? error;
      }
    });

    for (const spec of readdirSync(SPECS).filter(file => file.includes('.spec.'))) {
      it(`passes ${spec}`, () => {
        const { assertionResults, message } = results.find(({ name }) => basename(name) === spec);
        assert.ok(assertionResults.length, `No test ran. ${message}`);
        const problems = assertionResults
          .filter(({ status }) => status !== 'passed')
          .map(({ fullName, failureMessages }) => `${fullName}: ${failureMessages.join('\n')}`);
        assert.ok(!problems.length, problems.join('\n\n'));
      });
    }

    it('leaves no error outside the tests', () => {
      if (results.every(({ status }) => status === 'passed')) assert.ifError(failure);
      else assert.fail('Some tests failed, which hides any such error');
    });
  });
}
