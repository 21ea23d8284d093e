// Runs every mocha test, or those in the files and folders given, and ends with a line for each cause of skipping.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Mocha from 'mocha';
import { summariseSkips } from './skip-summary.mjs';

const ALL_TESTS = ['test', 'reference-impl/test', 'fuzz/test', 'wpt/test'];

function testFilesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .filter(entry => (entry.isDirectory() ? entry.name !== 'node_modules' : entry.name.endsWith('.test.mjs')))
    .flatMap(({ name }) => testFilesIn(join(path, name)));
}

const paths = process.argv.length > 2 ? process.argv.slice(2) : ALL_TESTS;
const empty = paths.find(path => !existsSync(path) || !testFilesIn(path).length);
if (empty) {
  console.error(`There are no tests at "${empty}". Name a *.test.mjs file, or a folder such as test/core.`);
  process.exit(2);
}

const mocha = new Mocha({ timeout: 20_000, slow: 5000, forbidOnly: true });
for (const file of paths.flatMap(testFilesIn)) mocha.addFile(file);
await mocha.loadFilesAsync();

const skipped = [];
const runner = mocha.run(() => {
  const { passes, failures } = runner.stats;
  const causes = summariseSkips(skipped).join('\n');
  if (causes) console.log(`SKIPPED, and so NOT TESTED (${skipped.length}):\n${causes}\n`);
  process.stdout.write(`${passes} passed, ${failures} failed\n`, () => process.exit(failures ? 1 : 0));
});
runner.on('pending', test => skipped.push(test.titlePath()));
