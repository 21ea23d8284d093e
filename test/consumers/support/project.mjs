// Users' projects: temporary folders outside the checkout, with the package installed in them by npm.

import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../../..');
export const FIXTURES = join(import.meta.dirname, '../fixtures');
export const TIMEOUT = 600_000;

export const readJSON = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
export const manifest = readJSON(ROOT, 'package.json');

/** Every entry point as `{ subpath, conditions }`. The subpath is what follows the package's name: '' or '/es5'. */
export const ENTRY_POINTS = Object.entries(manifest.exports)
  .filter(([, conditions]) => typeof conditions === 'object')
  .map(([key, conditions]) => ({ subpath: key.slice(1), conditions }));

/** The entry points that export something, unlike the script tags. */
export const MODULES = ENTRY_POINTS.filter(({ conditions }) => conditions.import);

// The variables that `npm test` sets would point a nested npm or git back at the checkout.
const isInherited = name =>
  !/^(npm_|GIT_|MILLRACE_)/i.test(name) || /^npm_config_(cache|registry|userconfig)$/i.test(name);
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => isInherited(name)));

/** Resolves with the command's output. If it fails, rejects with all that it printed. */
export function run(cwd, command, ...args) {
  // npm passes its environment, but not its flags, to the install that prepares a git dependency.
  const offline = { npm_config_offline: 'true', npm_config_audit: 'false', npm_config_update_notifier: 'false' };
  const options = { cwd, env: { ...env, ...offline, NO_COLOR: '1' }, timeout: 2 * TIMEOUT };
  return new Promise((resolve, reject) => {
    execFile(command, args, options, (error, stdout, stderr) => {
      if (error) reject(Object.assign(error, { message: error.message + stdout, stdout, stderr }));
      else resolve(stdout);
    });
  });
}

export const node = (cwd, ...args) => run(cwd, process.execPath, ...args);

/** Evaluates an expression, which may use `await` and `require`, in a new Node. The result comes back through JSON. */
export async function evaluate(cwd, expression) {
  const script = `
    const require = (await import('node:module')).createRequire(import.meta.url);
    console.log(JSON.stringify(await (${expression})));`;
  return JSON.parse(await node(cwd, '--input-type=module', '--eval', script));
}

let scratch;

/** A new folder with these files, by path. All of them are removed when the process exits. */
export function folderWith(files = {}) {
  if (!scratch) {
    scratch = realpathSync(mkdtempSync(join(tmpdir(), 'millrace-consumers-')));
    process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(scratch, 'project-'));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Copies what git would commit now: the files that it tracks or does not ignore. */
export async function copySources(folder) {
  const listing = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listing.split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
}

/** Packs a copy without the `prepare` script, which would rebuild dist/ and which npm 10 cannot be told to skip. */
async function packCopy() {
  const folder = folderWith();
  cpSync(ROOT, folder, { recursive: true, filter: path => !/[\\/](node_modules|\.git)$/.test(path) });
  const scripts = { ...manifest.scripts, prepare: undefined };
  writeFiles(folder, { 'package.json': `${JSON.stringify({ ...manifest, scripts }, null, 2)}\n` });
  const [report] = Object.values(JSON.parse(await run(folder, 'npm', 'pack', '--json')));
  return { ...report, tarball: join(folder, report.filename) };
}

let packing;

/** npm's report on the tarball of the present build, with its path as `tarball`. */
export const packed = () => (packing ??= packCopy());

/** A project with the tarball, or another `source`, installed under `name`. */
export async function installedProject({ name = 'millrace', source, files } = {}) {
  const dependencies = { [name]: source ?? `file:${(await packed()).tarball}` };
  const project = folderWith({ ...files, 'package.json': JSON.stringify({ private: true, dependencies }) });
  await run(project, 'npm', 'install');
  return project;
}
