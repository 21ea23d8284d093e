// The compilers, bundlers and linters of test/consumers/package.json.

import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { TIMEOUT, node, readJSON, writeFiles } from './project.mjs';

export const TOOLS = join(import.meta.dirname, '../node_modules');

/** `describe`, for a suite that needs these tools. */
export function describeWith(tools, title, suite) {
  const missing = tools.find(tool => !existsSync(join(TOOLS, tool)));
  const define = missing ? describe.skip : describe;
  define(missing ? `${title} (${missing} is not installed: run "npm run engines")` : title, function () {
    this.timeout(TIMEOUT);
    suite();
  });
}

/** Lets a project import these packages. */
export function linkTools(project, tools) {
  for (const tool of tools) symlinkSync(join(TOOLS, tool), join(project, 'node_modules', tool), 'junction');
}

/** Runs the first command that the package `tool` provides. */
export function runTool(cwd, tool, ...args) {
  const { bin } = readJSON(TOOLS, tool, 'package.json');
  const [script] = typeof bin === 'string' ? [bin] : Object.values(bin);
  return node(cwd, join(TOOLS, tool, script), ...args);
}

/** Type-checks `files` and the declarations that they import. Rejects with the compiler's complaints. */
export function compile(project, compiler, files, options) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipDefaultLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    types: [],
    typeRoots: [join(TOOLS, '@types')],
    ...options,
  };
  writeFiles(project, { 'tsconfig.json': JSON.stringify({ compilerOptions, files }) });
  return runTool(project, compiler, '--project', '.');
}
