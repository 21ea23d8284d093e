import assert from 'node:assert/strict';
import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { node, writeFiles } from '../../consumers/support/project.mjs';
import { describeUnless } from '../../hosts/hosts.mjs';
import { itInBrowsers, textShownBy, visit } from '../support/page.mjs';
import { describeRecipes, missingFor, programOf, projectOf } from '../support/recipes.mjs';

/** Only Firefox ESR takes an unsigned extension this way. */
function installInFirefox(extension, id, profile) {
  cpSync(extension, join(profile, 'extensions', id), { recursive: true });
  const preferences = ['"xpinstall.signatures.required", false', '"extensions.autoDisableScopes", 0'];
  appendFileSync(join(profile, 'user.js'), preferences.map(preference => `user_pref(${preference});\n`).join(''));
}

describeRecipes('browsers', recipeHeaded => {
  describe('a page and a worker', () => {
    const recipes = [recipeHeaded('A page with a script tag'), recipeHeaded('Workers')];
    let page, worker;
    before(async () => ([page, worker] = await Promise.all(recipes.map(recipe => projectOf(recipe)))));

    itInBrowsers('show their words', async name => {
      const texts = await visit(name, { roots: { '/page/': page, '/worker/': worker } }, async ({ open, until }) => {
        const frames = await Promise.all(['/page/', '/worker/'].map(open));
        return Promise.all(frames.map(({ document }) => until(() => document.body.innerText.trim(), /.{8}/)));
      });
      assert.deepEqual(texts, ['millrace', 'MILLRACE']);
    });
  });

  const vite = recipeHeaded('A Vite app on a budget');
  describeUnless(missingFor(vite), 'a Vite app', () => {
    let project;
    before(async () => await node((project = await projectOf(vite)), programOf('vite'), 'build'));

    async function assertDownloadsCore(name, expected) {
      const paths = [];
      const handle = (_request, _response, { pathname }) => void paths.push(pathname);
      assert.equal(await textShownBy(name, { roots: { '/': join(project, 'dist') }, handle }), 'millrace');
      assert.equal(paths.join().includes('polyfill.load.all'), expected, paths.join());
    }
    const [current, old] = [['chromium', 'firefox', 'webkit-2.52'], ['firefox-115']];
    itInBrowsers('shows its word, and downloads none of the core', name => assertDownloadsCore(name, false), current);
    itInBrowsers('shows its word, with the core', name => assertDownloadsCore(name, true), old);
  });

  describe('an extension', () => {
    const recipe = recipeHeaded('A browser extension');
    const manifest = JSON.parse(recipe.files['manifest.json']);
    const { id } = manifest.browser_specific_settings.gecko;

    /** What the content script added to the page, and how many characters the page has. */
    function visitWith(name, extension) {
      const options =
        name === 'firefox'
          ? { fillProfile: profile => installInFirefox(extension, id, profile) }
          : { args: [`--disable-extensions-except=${extension}`] };
      return visit(name, options, async ({ until }) => ({
        shown: await until(() => document.body.innerText.trim(), /./),
        size: (await (await fetch(location.href)).text()).length,
      }));
    }

    async function countsCharacters(name) {
      const { shown, size } = await visitWith(name, await projectOf(recipe));
      assert.equal(shown, `${size} characters`);
    }
    itInBrowsers("counts the page's characters", countsCharacters, ['chromium', 'firefox']);

    async function needsScript(name) {
      const project = await projectOf(recipe);
      writeFiles(project, { [manifest.content_scripts[0].js[0]]: '' });
      assert.match((await visitWith(name, project)).shown, /Permission denied/);
    }
    itInBrowsers('fails without the script, as the page says', needsScript, ['firefox']);
  });
});
