import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  FIXTURES,
  MODULES,
  ROOT,
  TIMEOUT,
  copySources,
  evaluate,
  folderWith,
  installedProject,
  manifest,
  node,
  packed,
  readJSON,
  run,
} from './support/project.mjs';

const targetsOf = entry => (typeof entry === 'string' ? [entry] : Object.values(entry).flatMap(targetsOf));
const filesOf = project => readdirSync(join(project, 'node_modules/millrace'), { recursive: true }).sort();

async function assertExampleRuns(project) {
  cpSync(join(ROOT, 'examples/word-count'), project, { recursive: true });
  assert.match(await node(project, 'main.mjs'), /^171 words\n +15 the\n/);
}

describe('The tarball', function () {
  this.timeout(TIMEOUT);
  let project;
  before(async () => (project = await installedProject()));

  it('installs outside the checkout, with no dependency, and runs the example', async () => {
    const installed = readdirSync(join(project, 'node_modules')).filter(name => !name.startsWith('.'));
    assert.deepEqual(installed, ['millrace']);
    await assertExampleRuns(project);
  });

  it('holds every file that package.json names', () => {
    const { exports, main, module, types, unpkg } = manifest;
    const named = targetsOf([exports, main, module, types, unpkg]).filter(path => !path.includes('*'));
    assert.deepEqual(
      named.filter(path => !existsSync(join(project, 'node_modules/millrace', path))),
      [],
    );
  });

  it('holds no source, test or workspace', async () => {
    const paths = (await packed()).files.map(({ path }) => path);
    const expected = /^(dist\/[^/]+\.(m?js|m?js\.map|d\.m?ts)|LICENSE|README\.md|(.+\/)?package\.json)$/;
    const isStray = path => !expected.test(path) || manifest.workspaces.includes(path.split('/')[0]);
    assert.deepEqual(paths.filter(isStray), []);
  });

  it('holds every file and entry point that was ever released', () => {
    const released = readJSON(FIXTURES, 'released.json');
    const files = filesOf(project);
    assert.deepEqual(
      released.files.filter(file => !files.includes(join(file))),
      [],
    );
    assert.deepEqual(
      released.exports.filter(subpath => !(subpath in manifest.exports)),
      [],
    );
  });

  it('ends every file with a newline, so that scripts can be joined', async () => {
    const paths = (await packed()).files.map(({ path }) => path);
    const isOpenEnded = path => !readFileSync(join(project, 'node_modules/millrace', path), 'utf8').endsWith('\n');
    assert.deepEqual(paths.filter(isOpenEnded), []);
  });

  for (const { subpath } of MODULES) {
    it(`import and require of millrace${subpath} give the same exports, and touch no global`, async () => {
      const scenario = async specifier => {
        // Reading Node's lazy globals for the first time adds more.
        const globals = () => new Map(Reflect.ownKeys(globalThis).map(key => [key, globalThis[key]]));
        const before = (globals(), globals());
        const [imported, required] = [await import(specifier), require(specifier)];
        const changed = [...globals()].filter(([key, value]) => !before.has(key) || !Object.is(before.get(key), value));
        return {
          names: Object.keys(imported),
          requiredNames: Object.keys(required),
          shared: Object.keys(required).filter(name => required[name] === imported[name]),
          changed: changed.map(([key]) => String(key)),
        };
      };
      const { names, requiredNames, shared, changed } = await evaluate(project, `(${scenario})('millrace${subpath}')`);
      assert.notDeepEqual(names, []);
      // The loader has no state, and no class, for two copies to disagree on.
      assert.deepEqual((subpath === '/polyfill/load' ? requiredNames : shared).sort(), names);
      assert.deepEqual(changed, []);
    });
  }

  const isCheckout = existsSync(join(ROOT, '.git'));
  const title = 'is what a git URL builds and installs too, and that runs the example';
  (isCheckout ? it : it.skip)(
    isCheckout ? title : `${title} (this is no git checkout: test in a clone)`,
    async function () {
      this.timeout(2 * TIMEOUT);
      const repository = folderWith();
      await copySources(repository);
      const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
      const git = (...args) => run(repository, 'git', ...settings.flatMap(setting => ['-c', setting]), ...args);
      await git('init');
      await git('add', '.');
      await git('commit', '--message', 'Snapshot');

      const fromGit = await installedProject({ source: `git+${pathToFileURL(repository)}` }).catch(error => {
        if (!error.message.includes('ENOTCACHED')) throw error;
        this.test.title += ` (npm's cache lacks the build tools, and tests stay offline: run "npm ci")`;
        this.skip();
      });
      assert.deepEqual(filesOf(fromGit), filesOf(project));
      await assertExampleRuns(fromGit);
    },
  );
});
