// Rewrites the hashes and subtest counts that keep a total from shrinking unnoticed.
//   node scripts/update-counts.mjs                   suite/counts.json, after changing suite/ or @webref/idl
//   node scripts/update-counts.mjs CHECKOUT COMMIT   manifest.json, to pin another commit of WPT
// The tests are counted by running them on Node's built-in streams.
import { writeFileSync } from 'node:fs';
import { ENGINES } from '../dist/engines/index.js';
import { Runner } from '../dist/run.js';
import { loadSuite } from '../dist/suites/index.js';
import { hashOf, MANIFEST } from '../dist/suites/upstream.js';

async function count(files) {
  const runner = new Runner(await ENGINES.node(), { scopes: ['window'], jobs: 2, timeoutMs: 60_000 });
  const results = await runner.run(files, () => {}).finally(() => runner.close());
  return Object.fromEntries(results.map(({ id, subtests }) => [id.slice(1).replace(/html$/, 'js'), subtests.length]));
}

function write(name, value) {
  writeFileSync(new URL(`../${name}`, import.meta.url), JSON.stringify(value, null, 2) + '\n');
}

const [checkout, commit] = process.argv.slice(2);
if (checkout) {
  if (!/^[0-9a-f]{40}$/.test(commit)) throw new Error('Give the full hash of the commit after the checkout.');
  const tests = loadSuite('wpt', checkout);
  const counts = await count(tests);
  const paths = new Set(tests.flatMap(test => test.scripts.slice(1).map(script => script.name)).sort());
  const files = [...paths].map(path => [path, { sha256: hashOf(checkout, path), subtests: counts[path] }]);
  write('manifest.json', { repository: MANIFEST.repository, commit, files: Object.fromEntries(files) });
} else {
  write('suite/counts.json', await count([...loadSuite('idlharness'), ...loadSuite('millrace')]));
}
