// Sandboxes whose globals come from somewhere else.

import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot, missingEngine } from '../hosts/hosts.mjs';
import { browserRealm, frameScript } from '../realms/browsers.mjs';
import { reportFromNode, reportOf, runtimeRealm } from '../realms/runtimes.mjs';

export const installed = name => fromRoot(`test/shims/node_modules/${name}`);
export const noShims = missingEngine(installed(''));

/** What Next.js runs middleware and Edge routes in, both in development and while it builds. */
export const EDGE = runtimeRealm("Next.js's Edge runtime", noShims, expression =>
  reportOf(process.execPath, ['main.cjs'], {
    'job.js': expression,
    'main.cjs': `const { EdgeVM } = require(${JSON.stringify(installed('@edge-runtime/vm'))});
      ${reportFromNode(`new EdgeVM().evaluate(require('node:fs').readFileSync('job.js', 'utf8'))()`)}`,
  }),
);

/** Runs Jest on `files` in one process. Some file must print a report. */
export function reportOfJest(config, files) {
  const options = { testRegex: 'spec\\.cjs$', transform: {}, cacheDirectory: 'cache', watchman: false, ...config };
  const args = [
    '--expose-gc',
    installed('jest/bin/jest.js'),
    '--runInBand',
    '--forceExit',
    '--config',
    JSON.stringify(options),
  ];
  return reportOf(process.execPath, args, files);
}

export function jest(title, testEnvironment) {
  return runtimeRealm(`Jest's ${title} environment`, noShims, (expression, { origin }) =>
    reportOfJest(
      { testEnvironment, testEnvironmentOptions: { url: origin }, testTimeout: 100_000 },
      {
        'job.spec.cjs': `const run = ${expression};
          test('job', async () => require('node:fs').writeSync(1, 'REPORT ' + JSON.stringify(await run()) + '\\n'));`,
      },
    ),
  );
}

const EXTENSION_ID = 'shims@millrace.test';
const PREFERENCES = { 'xpinstall.signatures.required': false, 'extensions.autoDisableScopes': 0 };

function writeExtension(profile, scripts, manifestVersion) {
  const folder = join(profile, 'extensions', EXTENSION_ID);
  mkdirSync(folder, { recursive: true });
  scripts.forEach((script, index) => writeFileSync(join(folder, `${index}.js`), script));
  const manifest = {
    manifest_version: manifestVersion,
    name: 'Content scripts under test',
    version: '1',
    browser_specific_settings: { gecko: { id: EXTENSION_ID } },
    content_scripts: scripts.map((_, index) => ({
      matches: [`http://127.0.0.1/blank?${index}`],
      js: [`${index}.js`],
      all_frames: true,
    })),
  };
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  for (const [name, value] of Object.entries(PREFERENCES)) {
    appendFileSync(join(profile, 'user.js'), `user_pref("${name}", ${value});\n`);
  }
}

function firefoxWithExtension(jobs, manifestVersion) {
  const scriptsFor = origin => jobs.map(job => frameScript(job, origin));
  const launchOptions = origin => ({
    fillProfile: profile => writeExtension(profile, scriptsFor(origin), manifestVersion),
  });
  return browserRealm('firefox', launchOptions);
}

/** A real extension, which is unsigned and so needs Firefox ESR. Its files are fixed before the browser starts. */
export function contentScript(manifestVersion) {
  return {
    title: `a Firefox extension's content script, Manifest V${manifestVersion}`,
    missing: browserRealm('firefox').missing,
    async open(jobs) {
      const { run, close } = await firefoxWithExtension(jobs, manifestVersion).open();
      return { run: (_job, index) => run({ frame: `/blank?${index}` }), close };
    },
  };
}
