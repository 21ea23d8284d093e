// millrace/polyfill/transfer on the engines that lack transfer, and the same cases on those that have it.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { engineNamed, evaluate } from '../../scripts/engines/engines.mjs';
import { assertAllPassed, describeUnless, fromRoot } from '../hosts/hosts.mjs';

const TRANSFER = '/dist/polyfill.transfer.js';
const DEFAULT = '/dist/polyfill.js';
const REPLACE = '/dist/polyfill.replace.js';
const guest = name => `/test/transfer/guest/${name}.js`;
const shim = path => `/test/shims/node_modules/${path}`;
const ZONE = shim('zone.js/bundles/zone.umd.js');
const CORE_JS = '/build/test/core-js.js';

// core-js puts a structuredClone of its own in WebKit.
function bundleCoreJs() {
  const entry = fromRoot(shim('core-js/stable/index.js').slice(1));
  if (existsSync(entry)) buildSync({ entryPoints: [entry], bundle: true, outfile: fromRoot(CORE_JS.slice(1)) });
}
bundleCoreJs();

const STANDARD = ['streams', 'messages', 'clone', 'causes', 'peers', 'windows'];
const ALL = [...STANDARD, 'refusals', 'envelopes'];

/** For each engine, the scripts to load in order, and the groups of guest/cases to run after them. */
const BROWSERS = {
  webkit: [
    [[TRANSFER], [...ALL, 'collection']],
    [[TRANSFER, TRANSFER], ALL],
    [[TRANSFER, DEFAULT], ALL],
    [[DEFAULT, TRANSFER], ALL],
    [[ZONE, TRANSFER], ALL],
    [[TRANSFER, ZONE], ALL],
    [[CORE_JS, TRANSFER], STANDARD],
    [[guest('copying-clone'), TRANSFER], ['clone']],
    [[], ['no-tail-calls']],
  ],
  'webkit-2.52': [
    [[TRANSFER], [...ALL, 'collection']],
    [[TRANSFER, DEFAULT], ALL],
    [[DEFAULT, TRANSFER], ALL],
    [[TRANSFER, REPLACE], ALL],
    [[REPLACE, TRANSFER], ALL],
  ],
  'webkit-2.54': [
    [
      [guest('only-readables'), TRANSFER],
      ['streams', 'messages', 'clone', 'refusals', 'partial'],
    ],
  ],
  // It has no WritableStream of its own, and no tail calls.
  'firefox-91': [
    [[TRANSFER], ['messages']],
    [
      [TRANSFER, DEFAULT],
      ['streams', 'messages', 'refusals', 'peers'],
    ],
  ],
  'firefox-102': [
    [[TRANSFER], ['streams', 'messages', 'clone', 'refusals', 'peers']],
    [[], ['no-tail-calls']],
  ],
  chromium: [[[], STANDARD]],
};

async function runInFrames(setUps) {
  const results = [];
  for (const [scripts, groups] of setUps) {
    const query = new URLSearchParams(scripts.map(script => ['script', script]));
    const frame = Object.assign(document.createElement('iframe'), { src: `/test/transfer/guest/page.html?${query}` });
    await new Promise(resolve => document.body.append(Object.assign(frame, { onload: resolve })));
    results.push({ ...(await frame.contentWindow.runGroups(groups)) });
    frame.remove();
  }
  return results;
}

const isInstalled = ([scripts]) => scripts.every(script => existsSync(fromRoot(script.slice(1))));
const titleOf = ([scripts]) => scripts.map(script => script.split('/').pop()).join(' then ') || 'with no script';

for (const [name, all] of Object.entries(BROWSERS)) {
  describeUnless(engineNamed(name).missing, `Transfer: ${name}`, function () {
    this.timeout(300_000);
    const setUps = all.filter(isInstalled);
    let results;
    before(async () => {
      const args = [setUps.map(([scripts, groups]) => [[guest('before'), ...scripts], groups])];
      results = await evaluate(name, runInFrames, {
        args,
        roots: { '/test/': fromRoot('test'), '/build/': fromRoot('build') },
      });
    });
    for (const setUp of all) {
      if (isInstalled(setUp)) it(titleOf(setUp), () => assertAllPassed(results[setUps.indexOf(setUp)]));
      else it.skip(`${titleOf(setUp)} (not installed: run "npm run engines")`);
    }
  });
}

async function runInRuntime(folder, script, groups) {
  await import(`${folder}/before.js`);
  await import(script);
  return (await import(`${folder}/run.mjs`)).runGroups(groups);
}

for (const name of ['bun', 'bun-1.1']) {
  describeUnless(engineNamed(name).missing, `Transfer: ${name}`, function () {
    this.timeout(300_000);
    const [folder, script] = ['test/transfer/guest', TRANSFER.slice(1)].map(path => pathToFileURL(fromRoot(path)));
    const groups = ['streams', 'messages', 'clone', 'causes', 'refusals', 'envelopes', 'bun-workers'];
    // Bun 1.1's parentPort does not go through any member that a script can change.
    if (name === 'bun') groups.push('bun-threads');
    it('alone', async () => assertAllPassed(await evaluate(name, runInRuntime, { args: [folder, script, groups] })));
  });
}

async function changesMadeBy(script) {
  const owners = [MessagePort, MessageEvent, TransformStream].map(({ prototype }) => prototype);
  const members = () => [
    ...[globalThis.postMessage, globalThis.structuredClone, Reflect.ownKeys(globalThis).length],
    ...owners.flatMap(owner => Object.values(Object.getOwnPropertyDescriptors(owner)).map(it => it.get || it.value)),
  ];
  members();
  const before = members();
  await import(script);
  await new Promise(resolve => setTimeout(resolve, 50));
  return members().filter((member, index) => member !== before[index]).length;
}

for (const [name, ...scripts] of [
  ['chromium-87'],
  ['chromium', 'polyfill.replace.js'],
  ['firefox-115', 'polyfill.js'],
  ['webkit-2.54'],
  ['node'],
  ['node-26', 'polyfill.replace.js'],
  ['deno'],
]) {
  const { missing, isBrowser } = engineNamed(name);
  describeUnless(missing, `Transfer: ${name}, which has its own`, function () {
    this.timeout(120_000);
    const args = [isBrowser ? TRANSFER : pathToFileURL(fromRoot(TRANSFER.slice(1)))];
    it(`changes nothing ${scripts.length ? `after ${scripts}` : 'alone'}`, async () =>
      assert.equal(await evaluate(name, changesMadeBy, { args, scripts }), 0));
  });
}
