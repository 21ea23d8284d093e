import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, installedProject, packed } from '../consumers/support/project.mjs';
import { compile, describeWith } from '../consumers/support/tools.mjs';
import { examplesIn } from './support/fences.mjs';

const COMPILERS = ['typescript5', 'typescript6', 'typescript7'];

describeWith(COMPILERS, 'The README', () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  let project;
  before(async () => (project = await installedProject({ files: { 'index.mts': examplesIn(readme)[0].code } })));

  it('names the file that npm packs', async () => {
    assert.deepEqual([...new Set(readme.match(/[\w.-]+\.tgz/g))], [(await packed()).filename]);
  });

  for (const compiler of COMPILERS) {
    it(`has a first example that passes ${compiler}, strictly`, () =>
      compile(project, compiler, ['index.mts'], { lib: ['es2022', 'dom'] }));
  }
});
