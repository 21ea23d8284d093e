import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { FIXTURES, installedProject } from './support/project.mjs';
import { TOOLS, describeWith, runTool } from './support/tools.mjs';

describeWith(['jest', 'jest-environment-jsdom'], "Jest's jsdom environment", () => {
  it('loads the ponyfill and the script tag with no transform or mapping', async () => {
    const project = await installedProject();
    cpSync(join(FIXTURES, 'jest'), project, { recursive: true });
    const config = {
      testEnvironment: join(TOOLS, 'jest-environment-jsdom'),
      testRegex: 'spec\\.cjs$',
      transform: {},
      cacheDirectory: join(project, 'cache'),
      watchman: false,
    };
    const report = JSON.parse(
      await runTool(project, 'jest', '--json', '--runInBand', '--config', JSON.stringify(config)),
    );
    assert.deepEqual([report.numPassedTestSuites, report.numPassedTests, report.numTotalTests], [2, 5, 5]);
  });
});
