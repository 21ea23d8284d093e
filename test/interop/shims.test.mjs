// millrace/interop and millrace/platform beside globals that are not what their names say.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fromRoot } from '../hosts/hosts.mjs';

const runInNode = code => execFileSync(process.execPath, ['-e', code], { cwd: fromRoot(''), encoding: 'utf8' }).trim();

/** Takes a chunk through everything that reads or writes a stream of another implementation. */
async function tour(own, { fromNative, receiveStream, sendStream, toNative }, platform) {
  const { port1, port2 } = new MessageChannel();
  const source = new own.ReadableStream();
  platform.setUpReadable(source, {
    pull: () =>
      Promise.resolve().then(() => (platform.enqueue(source, new Uint8Array([7])), platform.closeReadable(source))),
  });
  const sent = sendStream(toNative(source), port1);
  const [first, second] = platform.tee(toNative(receiveStream(port2)));
  const chunks = [];
  const sink = new own.WritableStream({ write: chunk => void chunks.push(...chunk) });
  await Promise.all([platform.pipeTo(first, sink), sent]);
  chunks.push(...(await platform.readAllBytes(platform.getReader(fromNative(second)))));
  console.log(chunks.join());
}

const shim = path => fromRoot(`test/shims/node_modules/${path}`);
const ZONE = shim('zone.js/bundles/zone.umd.js');
const BLUEBIRD = shim('bluebird');

const SHIMS = {
  'zone.js': [`require(${JSON.stringify(ZONE)})`, ZONE],
  "Bluebird's Promise": [`globalThis.Promise = require(${JSON.stringify(BLUEBIRD)})`, BLUEBIRD],
  'a structuredClone that only copies': ['globalThis.structuredClone = value => v8.deserialize(v8.serialize(value))'],
  "Node's classic Writable": ['globalThis.WritableStream = stream.Writable'],
  'a class that is only a stub': ['globalThis.TransformStream = () => {}'],
};

describe('millrace/interop and millrace/platform beside shims', function () {
  this.timeout(60_000);
  const load = "const modules = ['', '/interop', '/platform'].map(name => require('millrace' + name))";

  for (const [name, [install, path]] of Object.entries(SHIMS)) {
    for (const [order, steps] of Object.entries({ before: [install, load], after: [load, install] })) {
      const title = `work with ${name}, loaded ${order} them`;
      if (path && !existsSync(path)) it.skip(`${title} (not installed: run "npm run engines")`);
      else it(title, () => assert.equal(runInNode(`${steps.join(';')}; (${tour})(...modules)`), '7,7'));
    }
  }

  it('toNative refuses to make a classic Writable, and locks nothing', () => {
    const output = runInNode(`
      globalThis.WritableStream = stream.Writable;
      const pair = new (require('millrace').TransformStream)();
      try { require('millrace/interop').toNative(pair); }
      catch (error) { console.log(error.message, pair.readable.locked, pair.writable.locked); }`);
    assert.match(output, /does not make web streams; load millrace\/polyfill.* false false$/);
  });
});
