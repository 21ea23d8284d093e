// Upstream's tests of Response, Blob, and the compression and text streams: what passes bare passes after a script.
import assert from 'node:assert/strict';
import { BROWSERS, missingBrowser } from 'millrace-conformance/browsers';
import { findNeighbours } from '../../wpt/dist/suites/neighbours.js';
import { pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { installedEngine, runCommand } from '../../wpt/test/helpers.mjs';
import { describeUnless, fromRoot } from '../hosts/hosts.mjs';

const { files, gaps } = findNeighbours(pinnedFolder());
const NOT_FETCHED = 'upstream WPT is missing: run "npm run wpt:fetch"';

const ENGINES = [
  { name: 'this Node', flags: [] },
  { name: 'Node 26', ...installedEngine('node') },
  ...BROWSERS.map(name => ({ name, flags: ['--engine', name], missing: missingBrowser(name) })),
];

// By the package's names, so that Node imports the scripts as a program does. The default script changes little, so
// it is spared the workers.
const SCRIPTS = {
  default: ['--impl', 'millrace/polyfill', '--scope', 'window'],
  replace: ['--impl', 'millrace/polyfill/replace'],
};

if (files.length > 0) for (const gap of gaps) it.skip(`Neighbouring WPT: ${gap} (${NOT_FETCHED})`);

for (const { name, flags, missing } of ENGINES) {
  describeUnless(missing ?? (files.length === 0 && NOT_FETCHED), `Neighbouring WPT in ${name}`, function () {
    this.timeout(900_000);

    for (const [script, impl] of Object.entries(SCRIPTS)) {
      it(`loses nothing with the ${script} script`, async () => {
        const args = [...flags, ...impl, '--suite', 'neighbours', '--baseline', '--timeout', '30'];
        const { code, output } = await runCommand(args, { cwd: fromRoot('') });
        assert.equal(code, 0, output);
        assert.match(output, /^[1-9]\d* of \d+ subtests passed bare; 0 subtests lost/m);
        if (script === 'replace') assert.doesNotMatch(output, /replaced no class/);
      });
    }
  });
}
