// Runs the files and commands of docs/recipes.md, as the page has them, in projects that have the packed package.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { BROWSERS, launchBrowser, missingBrowser, serve } from 'millrace-conformance/browsers';
import { TIMEOUT, folderWith, installedProject, node, readJSON, writeFiles } from '../consumers/support/project.mjs';
import { describeWith, linkTools, runTool } from '../consumers/support/tools.mjs';
import { HERMES, inHermes, noTools } from '../hosts/engines.mjs';
import { NODE_24, describeUnless, fromRoot, missingEngine } from '../hosts/hosts.mjs';
import { bundleWithMetro } from '../hosts/metro.mjs';
import { RECIPES } from './recipes.mjs';

const untested = new Set(RECIPES.keys());

function recipe(heading) {
  assert.ok(untested.delete(heading), `docs/recipes.md has no recipe headed "${heading}"`);
  return RECIPES.get(heading);
}

/** Opens each project's page in a frame, and reports their texts once all are whole, or else after ten seconds. */
const watcher = folders => `<!doctype html>
  ${folders.map(folder => `<iframe src="/${folder}/"></iframe>`).join('')}
  <script type="module">
    const texts = () => Array.from(frames, frame => frame.document.body?.innerText.trim() ?? '');
    for (let tries = 0; tries < 500 && texts().some(text => text.length < 'millrace'.length); tries++) {
      await new Promise(resolve => setTimeout(resolve, 20));
    }
    fetch('/seen', { method: 'POST', body: JSON.stringify(texts()) });
  </script>`;

async function textsShownBy(browserName, projects) {
  const events = new EventEmitter();
  const roots = Object.fromEntries(projects.map((project, index) => [`/${index}/`, project]));
  const server = await serve({
    roots: { ...roots, '/': folderWith({ 'index.html': watcher([...projects.keys()]) }) },
    async handle(request, _response, { pathname }) {
      if (pathname === '/seen') events.emit('seen', await json(request));
    },
  });
  const seen = once(events, 'seen');
  const browser = await launchBrowser(browserName, `${server.origin}/`);
  try {
    return (await Promise.race([seen, browser.ended.then(assert.fail)]))[0];
  } finally {
    await browser.close();
    await server.close();
  }
}

/** Stands in for Expo's module, which also makes its bodies from the global class. The chunks split a character. */
const EXPO_FETCH = `
  export const fetch = async () => ({
    body: new ReadableStream({
      start(controller) {
        for (const bytes of [[0x35, 0xe2, 0x82], [0xac]]) controller.enqueue(Uint8Array.from(bytes));
        controller.close();
      },
    }),
  });`;

describe('docs/recipes.md', function () {
  this.timeout(TIMEOUT);

  describe('a page and a worker', () => {
    const recipes = [recipe('A page with a script tag'), recipe('Workers')];
    let projects;
    before(async () => (projects = await Promise.all(recipes.map(installedProject))));

    for (const name of BROWSERS) {
      describeUnless(missingBrowser(name), name, () => {
        it('show their words', async () => {
          assert.deepEqual(await textsShownBy(name, projects), ['millrace', 'MILLRACE']);
        });
      });
    }
  });

  describe('a Node server', () => {
    const { files, commands } = recipe('Node servers');
    const nodes = {
      'this Node': process.execPath,
      'Node 24': NODE_24,
      'Node 26': fromRoot('scripts/engines/node_modules/.bin/node'),
    };
    let cwd;
    before(async () => (cwd = await installedProject({ files })));

    for (const [name, executable] of Object.entries(nodes)) {
      describeUnless(missingEngine(executable), name, () => {
        it('answers', async () => {
          const [program, ...args] = commands[0].split(' ');
          assert.equal(program, 'node');
          const options = { cwd, env: { ...process.env, PORT: '0' }, stdio: ['ignore', 'pipe', 'inherit'] };
          const server = spawn(executable, args, options);
          try {
            const ended = once(server, 'exit').then(() => assert.fail('The server ended'));
            const [address] = await Promise.race([once(server.stdout, 'data'), ended]);
            assert.equal(await (await fetch(String(address).trim())).text(), 'millrace');
          } finally {
            server.kill();
          }
        });
      });
    }
  });

  describe('Next.js, imitated', () => {
    const { files } = recipe('Next.js');
    const imitation = `
      const before = ReadableStream;
      process.env.NEXT_RUNTIME = process.argv[2];
      await (await import('./instrumentation.js')).register();
      const { GET } = await import('./app/words/route.js');
      console.log(await GET().text(), ReadableStream === before ? 'kept' : 'replaced');`;

    it('replaces the classes in the Node runtime alone, and answers', async () => {
      const project = await installedProject({ files: { ...files, 'next.mjs': imitation } });
      assert.equal(await node(project, 'next.mjs', 'nodejs'), 'millrace replaced\n');
      assert.equal(await node(project, 'next.mjs', 'edge'), 'millrace kept\n');
    });
  });

  for (const [heading, tools, flags] of [
    ['Jest', ['jest', 'jest-environment-jsdom'], ['--json', '--no-watchman', '--cacheDirectory=cache']],
    ['Vitest', ['vitest', 'jsdom'], ['--reporter=json']],
  ]) {
    const { files, commands } = recipe(heading);
    describeWith(tools, heading, () => {
      it('passes its test, with the packages that the page installs', async () => {
        const [install, [, runner, ...args]] = commands.map(command => command.split(' '));
        assert.deepEqual(
          install.slice(3).map(name => name.split('@')[0]),
          tools,
        );
        const project = await installedProject({ files });
        linkTools(project, tools);
        await runTool(project, runner, ...args, ...flags, '--outputFile=report.json');
        assert.equal(readJSON(project, 'report.json').numPassedTests, 1);
      });
    });
  }

  const reactNative = recipe('React Native and Expo');
  describeUnless(noTools ?? missingEngine(HERMES), 'React Native, on Hermes', () => {
    const app = `
      import { streamText } from './stream-text';
      streamText('', text => print(encodeURIComponent(text))).catch(error => print(error.stack));`;
    let bundle;
    before(async () => {
      const project = await installedProject({ files: { ...reactNative.files, 'index.js': app } });
      writeFiles(project, { 'node_modules/expo/package.json': '{}', 'node_modules/expo/fetch.js': EXPO_FETCH });
      bundle = await bundleWithMetro(project, { minify: false, readsExports: true });
    });

    it('decodes a body', () => assert.equal(decodeURIComponent(inHermes([bundle])), '5\n€\n'));

    for (const [title, shim] of [
      ["with Expo's shim of Symbol.asyncIterator", "Symbol.asyncIterator = Symbol.for('Symbol.asyncIterator')"],
      ['with no shim', ''],
    ]) {
      it(`keeps classes that were installed earlier, and decodes a body, ${title}`, () => {
        const earlier = readFileSync(fromRoot('node_modules/web-streams-polyfill/dist/polyfill.es5.js'), 'utf8');
        const scripts = [earlier, shim, 'var before = ReadableStream', bundle, 'print(ReadableStream === before)'];
        assert.equal(decodeURIComponent(inHermes(scripts)), 'true\n5\n€\n');
      });
    }
  });

  describe('a library', () => {
    const { files, output } = recipe('A library that must not touch globals');
    const caller = `
      import assert from 'node:assert/strict';
      const owners = [ReadableStream, WritableStream, TransformStream, TextEncoderStream, Response]
        .flatMap(Class => [Class, Class.prototype]);
      const snapshot = () => [globalThis, ...owners].map(Object.getOwnPropertyDescriptors);
      // Node defines some of its globals when they are first used.
      await new Response(new Blob(['warm']).stream()).text();
      Object.values(snapshot()[0]).forEach(({ get }) => get?.call(globalThis));
      const before = snapshot();
      const { count } = await import('./count.mjs');
      assert.ok(count(1) instanceof ReadableStream);
      assert.deepEqual(snapshot(), before);`;

    it('gives native streams, and changes no global', async () => {
      const project = await installedProject({ files: { ...files, 'caller.mjs': caller } });
      assert.equal((await node(project, 'caller.mjs')).trim(), output.trim());
    });
  });

  it('has no recipe that goes untested', () => assert.deepEqual([...untested], []));
});
