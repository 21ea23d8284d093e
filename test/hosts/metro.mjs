import { realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fromRoot } from './hosts.mjs';

const require = createRequire(import.meta.url);
const TOOLS = fromRoot('test/hosts/node_modules');

/** Bundles a project's index.js as React Native would, and resolves with the code. */
export async function bundleWithMetro(project, { minify, readsExports }) {
  const presets = [require.resolve('@react-native/babel-preset')];
  writeFileSync(join(project, 'babel.config.js'), `module.exports = ${JSON.stringify({ presets })};`);

  const { getDefaultConfig, mergeConfig } = require('metro-config');
  const config = mergeConfig(await getDefaultConfig(project), {
    watchFolders: [project, realpathSync(TOOLS)],
    resolver: { nodeModulesPaths: [TOOLS], useWatchman: false, unstable_enablePackageExports: readsExports },
    cacheStores: [],
    fileMapCacheDirectory: project,
    maxWorkers: 1,
    reporter: { update() {} },
  });
  return (await require('metro').runBuild(config, { entry: 'index.js', platform: 'ios', dev: false, minify })).code;
}
