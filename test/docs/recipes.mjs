import { readFileSync } from 'node:fs';
import { fencesIn } from './fences.mjs';

const FILE_NAME = /^(?:\/\/|<!--) ([\w./-]+)(?: -->)?\n/;

function recipeIn(section) {
  const recipe = { files: {}, commands: [] };
  for (const { language, text } of fencesIn(section)) {
    if (language === 'sh') recipe.commands.push(...text.trim().split('\n'));
    else if (language === 'output') recipe.output = text;
    else if (FILE_NAME.test(text)) recipe.files[FILE_NAME.exec(text)[1]] = text;
    else throw new Error(`This block of docs/recipes.md must begin with a comment that names its file:\n${text}`);
  }
  return recipe;
}

/** The sections of docs/recipes.md that have code, by heading: their `files` by path, `commands` and `output`. */
export const RECIPES = new Map(
  readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8')
    .split(/^## /m)
    .filter(section => fencesIn(section).length)
    .map(section => [section.slice(0, section.indexOf('\n')), recipeIn(section)]),
);
