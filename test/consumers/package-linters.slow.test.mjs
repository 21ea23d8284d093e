import assert from 'node:assert/strict';
import { ENTRY_POINTS, folderWith, packed } from './support/project.mjs';
import { describeWith, runTool } from './support/tools.mjs';

describeWith(['publint', '@arethetypeswrong/cli'], 'Package linters', () => {
  it('publint has no error or warning', async () => {
    const output = await runTool(
      folderWith(),
      'publint',
      'run',
      (await packed()).tarball,
      '--strict',
      '--level=warning',
    );
    assert.match(output, /All good/);
  });

  it('attw finds the right types for every entry point, in every resolution mode', async () => {
    const entryPoints = ENTRY_POINTS.map(({ subpath }) => `.${subpath}`);
    const { tarball } = await packed();
    const output = await runTool(
      folderWith(),
      '@arethetypeswrong/cli',
      tarball,
      '--no-definitely-typed',
      '--entrypoints',
      ...entryPoints,
    );
    assert.match(output, /No problems found/);
  });
});
