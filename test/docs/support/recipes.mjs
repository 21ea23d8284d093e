// Reads the recipes out of docs/recipes, and makes projects of them that have the packed package.

import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, TIMEOUT, installedProject, node, readJSON } from '../../consumers/support/project.mjs';
import { TOOLS } from '../../consumers/support/tools.mjs';
import { fencesIn } from './fences.mjs';

const PAGES = join(ROOT, 'docs/recipes');
const NAME_IN_COMMENT = /^(?:\/\/|<!--) ([\w./-]+)(?: -->)?\n/;
const NAME_IN_SENTENCE = /`([\w./-]+)`:\s*$/;

/** Where the tools that only the recipes need are installed. */
export const RECIPE_TOOLS = join(ROOT, 'test/docs/node_modules');

function recipeIn(section) {
  const recipe = { files: {}, commands: [] };
  for (const { language, text, start } of fencesIn(section)) {
    const name = (NAME_IN_COMMENT.exec(text) ?? NAME_IN_SENTENCE.exec(section.slice(0, start)))?.[1];
    if (language === 'sh') recipe.commands.push(...text.trim().split('\n'));
    else if (language === 'output') recipe.output = text;
    else if (name) recipe.files[name] = text;
    else throw new Error(`Name this block's file, in a comment on its first line or just before it:\n${text}`);
  }
  return recipe;
}

/** The recipes of one page, by heading: their `files` by path, `commands` and `output`. */
function recipesOn(page) {
  const [, ...sections] = readFileSync(join(PAGES, `${page}.md`), 'utf8').split(/^## /m);
  return new Map(sections.map(section => [section.slice(0, section.indexOf('\n')), recipeIn(section)]));
}

export const RECIPE_PAGES = readdirSync(PAGES).map(name => name.replace(/\.md$/, ''));

/** A suite for one page. `body` takes each recipe by its heading, and the suite fails if it leaves one out. */
export function describeRecipes(page, body) {
  describe(`docs/recipes/${page}.md`, function () {
    this.timeout(TIMEOUT);
    const untested = recipesOn(page);
    body(heading => {
      const recipe = untested.get(heading);
      assert.ok(untested.delete(heading), `docs/recipes/${page}.md has no recipe headed "${heading}"`);
      return recipe;
    });
    it('has no recipe that goes untested', () => assert.deepEqual([...untested.keys()], []));
  });
}

const folderOf = tool => [RECIPE_TOOLS, TOOLS].map(folder => join(folder, tool)).findLast(existsSync);

/** The packages that a recipe's `npm install` names. */
function packagesOf({ commands }) {
  const words = commands
    .filter(command => command.startsWith('npm install '))
    .flatMap(line => line.split(' ').slice(2));
  return words.filter(word => !word.startsWith('-')).map(word => word.replace(/(?<=.)@.*/, ''));
}

/** Undefined, or why a recipe cannot be run here. */
export function missingFor(recipe, tools = packagesOf(recipe)) {
  const missing = tools.find(tool => !folderOf(tool));
  return missing && `${missing} is not installed: run "npm run engines"`;
}

/** A project with the recipe's files, the package, and links to the packages that the recipe installs. */
export async function projectOf(recipe, moreFiles) {
  const project = await installedProject({ files: { ...recipe.files, ...moreFiles } });
  for (const tool of packagesOf(recipe)) {
    const link = join(project, 'node_modules', tool);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(folderOf(tool), link, 'junction');
  }
  return project;
}

/** The script of a package's first command. */
export function programOf(tool) {
  const { bin } = readJSON(folderOf(tool), 'package.json');
  return join(folderOf(tool), typeof bin === 'string' ? bin : Object.values(bin)[0]);
}

/** The arguments that follow `start` in the recipe's command that begins with it. */
export function argumentsAfter({ commands }, start) {
  const command = commands.find(line => `${line} `.startsWith(`${start} `));
  assert.ok(command, `The recipe has no command that begins with "${start}"`);
  return (command.slice(start.length).match(/'[^']*'|\S+/g) ?? []).map(word => word.replace(/^'(.*)'$/, '$1'));
}

/** Runs the recipe's `node` command, and gives what it printed. */
export const runNodeCommand = (project, recipe) => node(project, ...argumentsAfter(recipe, 'node'));
