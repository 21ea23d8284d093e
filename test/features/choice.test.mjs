// The default script keeps or replaces a host's classes by what they do.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { evaluate } from '../../scripts/engines/engines.mjs';

const SCRIPT = readFileSync(new URL('../../dist/polyfill.js', import.meta.url), 'utf8');

/** Whether Node's classes are kept once `spoil` has changed them. */
function isKept(spoil) {
  const action = `async script => {
    (${spoil})();
    const Host = ReadableStream;
    (await import('node:vm')).runInThisContext(script);
    return ReadableStream === Host;
  }`;
  return evaluate('node', action, { args: [SCRIPT] });
}

const SPOILERS = {
  'ignores min'() {
    const { read } = ReadableStreamBYOBReader.prototype;
    ReadableStreamBYOBReader.prototype.read = function (view) {
      return read.call(this, view);
    };
  },
  'will not release a reader that is reading'() {
    const { prototype } = ReadableStreamDefaultReader;
    const { read, releaseLock } = prototype;
    prototype.read = function () {
      this.isReading = true;
      return read.call(this);
    };
    prototype.releaseLock = function () {
      if (this.isReading) throw new TypeError('A read is pending');
      releaseLock.call(this);
    };
  },
  'pulls inside its constructor'() {
    globalThis.ReadableStream = class extends ReadableStream {
      constructor(source, strategy) {
        super(source, strategy);
        source?.pull?.();
      }
    };
  },
  'gives a sink no signal'() {
    delete WritableStreamDefaultController.prototype.signal;
  },
};

describe('The default script', () => {
  for (const [fault, spoil] of Object.entries(SPOILERS)) {
    it(`replaces a host that ${fault}`, async () => assert.equal(await isKept(`({ ${spoil} })['${fault}']`), false));
  }

  it('keeps a host that lacks only what a feature adds', async () => {
    assert.equal(await isKept(() => delete ReadableStream.from), true);
  });

  it('keeps a host with no signal if ours would have none either', async () => {
    const spoil = () => {
      delete globalThis.AbortController;
      Object.defineProperty(WritableStreamDefaultController.prototype, 'signal', { get: () => new AbortController() });
    };
    assert.equal(await isKept(spoil), true);
  });
});
