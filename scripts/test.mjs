// Runs the mocha tests, and ends with a line for each cause of skipping. The long matrices are named *.slow.test.mjs.
//   (nothing)      the quick tests
//   --slow         the slow tests
//   PATH...        all tests in these files and folders, or with --slow only the slow ones
//   --grep TEXT    only those whose titles match

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import Mocha from 'mocha';
import { summariseSkips } from './skip-summary.mjs';

const ALL_TESTS = ['test', 'reference-impl/test', 'fuzz/test', 'wpt/test'];

function testFilesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .filter(entry => (entry.isDirectory() ? entry.name !== 'node_modules' : entry.name.endsWith('.test.mjs')))
    .flatMap(({ name }) => testFilesIn(join(path, name)));
}

const options = { slow: { type: 'boolean' }, grep: { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const isSlow = file => file.endsWith('.slow.test.mjs');
const isChosen = file => (values.slow ? isSlow(file) : positionals.length > 0 || !isSlow(file));

const paths = positionals.length ? positionals : ALL_TESTS;
const empty = paths.find(path => !existsSync(path) || !testFilesIn(path).length);
if (empty) {
  console.error(`There are no tests at "${empty}". Name a *.test.mjs file, or a folder such as test/core.`);
  process.exit(2);
}

const mocha = new Mocha({ timeout: 20_000, slow: 5000, forbidOnly: true, grep: values.grep });
const files = paths.flatMap(testFilesIn);
for (const file of files.filter(isChosen)) mocha.addFile(file);
await mocha.loadFilesAsync();

const skipped = [];
const runner = mocha.run(() => {
  const { passes, failures } = runner.stats;
  const causes = summariseSkips(skipped).join('\n');
  if (causes) console.log(`SKIPPED, and so NOT TESTED (${skipped.length}):\n${causes}\n`);
  if (!values.slow && !files.every(isChosen)) console.log('The slow suites were not run: "npm run test:slow" does.\n');
  if (!runner.total) console.error('No test was chosen. Check the paths, --slow and --grep.');
  const status = failures || !runner.total ? 1 : 0;
  process.stdout.write(`${passes} passed, ${failures} failed\n`, () => process.exit(status));
});
runner.on('pending', test => skipped.push(test.titlePath()));
