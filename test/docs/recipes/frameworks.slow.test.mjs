import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { request as forward } from 'node:http';
import { join } from 'node:path';
import { engineNamed } from '../../../scripts/engines/engines.mjs';
import { folderWith, installedProject, node, run, writeFiles } from '../../consumers/support/project.mjs';
import { describeUnless } from '../../hosts/hosts.mjs';
import { itInBrowsers, visit } from '../support/page.mjs';
import {
  RECIPE_TOOLS,
  argumentsAfter,
  describeRecipes,
  missingFor,
  programOf,
  projectOf,
} from '../support/recipes.mjs';
import { startServer } from '../support/server.mjs';

const NO_TELEMETRY = ['NG_CLI_ANALYTICS=false', 'NEXT_TELEMETRY_DISABLED=1'];
const runFramework = (cwd, ...args) => run(cwd, 'env', ...NO_TELEMETRY, process.execPath, ...args);

/** Gives a project the package and every tool, as real files: these frameworks resolve nothing outside the project. */
async function installEverything(project) {
  const modules = join(project, 'node_modules');
  await run(project, 'cp', '-al', RECIPE_TOOLS, modules).catch(() =>
    cpSync(RECIPE_TOOLS, modules, { recursive: true }),
  );
  cpSync(join(await installedProject(), 'node_modules/millrace'), join(modules, 'millrace'), { recursive: true });
}

const proxyTo = origin => (request, response) =>
  request.pipe(
    forward(origin + request.url, answer => answer.pipe(response.writeHead(answer.statusCode, answer.headers))).on(
      'error',
      () => response.destroy(),
    ),
  );

describeRecipes('frameworks', recipeHeaded => {
  const angular = recipeHeaded('Angular');
  describeUnless(missingFor(angular, ['@angular/cli']), 'Angular', () => {
    let project;
    before(async () => {
      const parent = folderWith();
      const creation = argumentsAfter(angular, 'npx @angular/cli@21');
      await runFramework(parent, programOf('@angular/cli'), ...creation, '--skip-install');
      project = join(parent, ...argumentsAfter(angular, 'cd'));
      await installEverything(project);
      writeFiles(project, angular.files);
      const ng = command =>
        runFramework(project, 'node_modules/.bin/ng', command, ...argumentsAfter(angular, `npx ng ${command}`));
      await ng('config');
      await ng('build');
    });

    itInBrowsers('shows its words, under zone.js', async name => {
      const roots = { '/': join(project, 'dist/words/browser') };
      const seen = await visit(name, { roots }, async ({ open, until }) => {
        const { document, Promise } = await open('/');
        const text = await until(() => document.body.innerText.trim(), /.{8}/);
        return { text, isZoned: '__zone_symbol__uncaughtPromiseErrors' in Promise };
      });
      assert.deepEqual(seen, { text: 'MILLRACE', isZoned: true });
    });
  });

  const next = recipeHeaded('Next.js');
  describeUnless(missingFor(next), 'Next.js', () => {
    let server;
    before(async () => {
      const project = folderWith({ ...next.files, 'package.json': '{ "private": true }' });
      await installEverything(project);
      const program = 'node_modules/.bin/next';
      await runFramework(project, program, 'build');
      const start = [program, 'start', '--hostname', '127.0.0.1', '--port', '0'];
      server = await startServer(project, 'env', [...NO_TELEMETRY, process.execPath, ...start]);
    });
    after(() => server?.close());

    itInBrowsers('shows its word after a click, and has loaded the script', async name => {
      const seen = await visit(name, { handle: proxyTo(server.origin) }, async ({ open, until }) => {
        const page = await open('/');
        const button = page.document.querySelector('button');
        // React marks an element once it has attached the handlers.
        await until(() => Object.keys(button).join(), /reactProps/);
        button.click();
        return { text: await until(() => button.innerText, /.{8}/), from: typeof page.ReadableStream.from };
      });
      assert.deepEqual(seen, { text: 'millrace', from: 'function' });
    });
  });

  describe('a Node server', () => {
    const recipe = recipeHeaded('Node servers');
    let project;
    before(async () => (project = await projectOf(recipe)));

    for (const { name, binary, missing } of ['node', 'node-24', 'node-26'].map(engineNamed)) {
      describeUnless(missing, name, () => {
        it('answers', async () => {
          const server = await startServer(project, binary, argumentsAfter(recipe, 'node'));
          try {
            assert.equal(await (await fetch(server.origin)).text(), 'millrace');
          } finally {
            await server.close();
          }
        });
      });
    }
  });

  describe('a library', () => {
    const { files, output } = recipeHeaded('A library that must not touch globals');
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
});
