// The folder app/, made ready for a browser in each of the ways that users have. Each function gives the folder to serve.

import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { writeFiles } from '../consumers/support/project.mjs';
import { TOOLS, runTool } from '../consumers/support/tools.mjs';

export const APP = join(import.meta.dirname, 'app');

export const BUILDS = {
  async 'no bundler'(project) {
    const folder = join(project, 'plain');
    cpSync(APP, folder, { recursive: true });
    cpSync(join(project, 'node_modules/millrace/dist'), join(folder, 'dist'), { recursive: true });
    const source = readFileSync(join(APP, 'use.js'), 'utf8');
    writeFiles(folder, { 'use.js': source.replace('millrace/polyfill/load', './dist/polyfill.load.mjs') });
    return folder;
  },

  async Vite(project) {
    const config = { base: './', worker: { format: 'es' }, build: { outDir: 'vite' } };
    writeFiles(project, { 'vite.config.mjs': `export default ${JSON.stringify(config)};` });
    assert.doesNotMatch(await runTool(project, 'vite', 'build'), /warn/i);
    return join(project, 'vite');
  },

  async webpack(project) {
    const webpack = promisify(createRequire(join(TOOLS, 'main.js'))('webpack'));
    const path = join(project, 'webpack');
    const stats = await webpack({ context: project, entry: './main.js', mode: 'production', output: { path } });
    assert.deepEqual([...stats.compilation.errors, ...stats.compilation.warnings], []);
    writeFiles(path, { 'index.html': '<!doctype html><script src="main.js"></script>' });
    return path;
  },
};
