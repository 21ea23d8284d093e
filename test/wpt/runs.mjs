// The runs that millrace's own bundles must pass, as command lines for the conformance kit.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const fromRoot = path => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const KIT = fromRoot('wpt/bin/millrace-conformance.mjs');
const NODE_26 = fromRoot('scripts/engines/node_modules/.bin/node');

function structuredCloneConforms() {
  try {
    structuredClone(null, { transfer: [{}] });
  } catch (error) {
    return error.name === 'DataCloneError';
  }
}

// The long timeout only delays the report of a real hang, and keeps a busy machine from looking like one.
function commandLine(engine, bundle, expectations) {
  const files = ['--impl', fromRoot(bundle), '--expectations', fromRoot(`test/wpt/expectations/${expectations}.json`)];
  return [...engine, ...files, '--timeout', '60'];
}

export const IN_JSDOM = {
  name: 'in jsdom',
  args: commandLine(['--engine', 'jsdom'], 'dist/ponyfill.js', 'default'),
};

export const IN_THIS_NODE = {
  name: `in this Node (${process.versions.node})`,
  args: commandLine(['--engine', 'node'], 'dist/ponyfill.mjs', structuredCloneConforms() ? 'default' : 'node-20'),
};

export const IN_NODE_26 = {
  name: 'in Node 26',
  args: commandLine(['--engine', 'node', '--binary', NODE_26], 'dist/ponyfill.mjs', 'default'),
  missing: existsSync(NODE_26) ? undefined : 'Node 26 is not installed: run "npm run engines"',
};
