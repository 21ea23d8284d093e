// Where millrace/polyfill/transfer has nothing to do, or cannot help.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import * as own from 'millrace';
import { fromRoot } from '../hosts/hosts.mjs';

const runInNode = code => execFileSync(process.execPath, ['-e', code], { cwd: fromRoot(''), encoding: 'utf8' }).trim();

/** Says whether loading it changed postMessage. */
const loadAfter = preparation =>
  runInNode(`
    ${preparation};
    const { postMessage } = MessagePort.prototype;
    require('millrace/polyfill/transfer');
    console.log(postMessage !== MessagePort.prototype.postMessage);`);

const UNTRANSFERABLE = "globalThis.WritableStream = require('millrace').WritableStream";

describe('millrace/polyfill/transfer in Node', function () {
  this.timeout(60_000);
  const source = readFileSync(fromRoot('dist/polyfill.transfer.js'), 'utf8');

  it('changes nothing, and lets the process exit', () => assert.equal(loadAfter(''), 'false'));

  it('installs itself if one kind cannot be transferred', () => assert.equal(loadAfter(UNTRANSFERABLE), 'true'));

  it("does not count Node's classic classes, which happy-dom names as web streams", () => {
    assert.equal(
      loadAfter('globalThis.WritableStream = stream.Writable; globalThis.TransformStream = stream.Transform'),
      'false',
    );
  });

  it('does not send what a frozen MessageEvent could not open', () => {
    assert.equal(loadAfter(`${UNTRANSFERABLE}; Object.freeze(MessageEvent.prototype)`), 'false');
  });

  it('leaves alone the ports that a test sandbox shares with others', () => {
    const { postMessage } = MessagePort.prototype;
    runInNewContext(source, { ...own, MessageChannel, MessagePort, MessageEvent });
    assert.equal(MessagePort.prototype.postMessage, postMessage);
  });

  it('leaves a host with no ports as it was', () => {
    const sandbox = {};
    runInNewContext(source, sandbox);
    assert.deepEqual(Reflect.ownKeys(sandbox), []);
  });
});
