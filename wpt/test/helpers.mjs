import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '../dist/system/processes.js';

export const fromRoot = path => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A temporary folder holding these files, which is removed when the tests end. */
export function folderWith(files) {
  const { path } = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}

/** The flags that run these tests, given as `{ name: source }`, in place of upstream's. */
export function suiteOf(tests) {
  const files = Object.entries(tests).map(([name, source]) => [`streams/${name}.any.js`, source]);
  return ['--suite', 'wpt', '--wpt-dir', folderWith(Object.fromEntries(files))];
}

export function startKit(args, { env, cwd, kit = fromRoot('wpt/bin/millrace-conformance.mjs') } = {}) {
  return spawn(process.execPath, [kit, ...args], { env: { ...process.env, ...env }, cwd });
}

export async function runCommand(args, options) {
  const child = startKit(args, options);
  let output = '';
  for (const pipe of [child.stdout, child.stderr]) pipe.setEncoding('utf8').on('data', text => (output += text));
  const [code] = await once(child, 'close');
  return { code, output };
}

/** Runs test suites. `report` is the --json output, and `files` holds that report's results by short name. */
export async function runKit(args, options) {
  const json = join(folderWith({}), 'report.json');
  const { code, output } = await runCommand(['--json', json, ...args], options);
  const report = existsSync(json) ? JSON.parse(readFileSync(json, 'utf8')) : undefined;
  const named = report?.results.map(file => [file.test.replace(/^\/streams\/|\.any|\.html$/g, ''), file]);
  return { code, output, report, files: Object.fromEntries(named ?? []) };
}

/** Such as "OK: PASS FAIL". */
export function statuses(file) {
  return `${file.status}: ${file.subtests.map(subtest => subtest.status).join(' ')}`.trim();
}

/** A test that is skipped when something is `missing`, with the cause and the remedy in its title. */
export function testUnless(missing, title, body) {
  if (missing) it.skip(`${title} (SKIPPED: ${missing})`);
  else it(title, body);
}

/** The flags that choose one of the engines in scripts/engines, and what to say if it is not there. */
export function installedEngine(name) {
  const binary = fromRoot(`scripts/engines/node_modules/.bin/${name}`);
  const missing = existsSync(binary) ? undefined : `${name} is not installed: run "npm run engines"`;
  return { flags: ['--engine', name, '--binary', binary], missing };
}

export const noProc = existsSync('/proc/self/environ') ? undefined : 'listing processes needs Linux';

/** The ids of the processes whose environment or command line holds this text. */
export function processesMarked(mark) {
  return readdirSync('/proc').filter(pid => {
    try {
      return /^\d+$/.test(pid) && ['environ', 'cmdline'].some(f => readFileSync(`/proc/${pid}/${f}`).includes(mark));
    } catch {
      return false;
    }
  });
}

/** Mocha's timeout is the limit. */
export async function until(condition) {
  while (!condition()) await sleep(50, undefined, { ref: false });
}
