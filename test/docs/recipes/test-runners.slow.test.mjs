import assert from 'node:assert/strict';
import { node, readJSON } from '../../consumers/support/project.mjs';
import { describeUnless } from '../../hosts/hosts.mjs';
import { argumentsAfter, describeRecipes, missingFor, programOf, projectOf } from '../support/recipes.mjs';

const FLAGS = { Jest: ['--json', '--no-watchman', '--cacheDirectory=cache'], Vitest: ['--reporter=json'] };

describeRecipes('test-runners', recipeHeaded => {
  for (const [heading, flags] of Object.entries(FLAGS)) {
    const recipe = recipeHeaded(heading);
    const runner = heading.toLowerCase();
    describeUnless(missingFor(recipe), heading, () => {
      it('passes its test, with the packages that the page installs', async () => {
        const project = await projectOf(recipe);
        const args = argumentsAfter(recipe, `npx ${runner}`);
        await node(project, programOf(runner), ...args, ...flags, '--outputFile=report.json');
        assert.equal(readJSON(project, 'report.json').numPassedTests, 1);
      });
    });
  }
});
