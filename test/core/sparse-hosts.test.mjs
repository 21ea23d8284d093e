import assert from 'node:assert/strict';
import { PROCESS_TIMEOUT, inFreshProcess } from './support/fresh-process.mjs';

describe('A host without AbortController', function () {
  this.timeout(PROCESS_TIMEOUT);

  it('aborts a writable stream, whose controller has no signal', async () => {
    const log = await inFreshProcess(async () => {
      delete globalThis.AbortController;
      const { WritableStream } = await import('millrace');
      const log = [];
      await new WritableStream({ start: c => log.push(typeof c.signal), abort: why => log.push(why) }).abort('why');
      return log;
    });
    assert.deepEqual(log, ['undefined', 'why']);
  });

  it('takes a home-made signal, and makes an AbortError for one that has no reason', async () => {
    const name = await inFreshProcess(async () => {
      delete globalThis.AbortSignal;
      const { ReadableStream, WritableStream } = await import('millrace');
      const pipeWith = signal => new ReadableStream().pipeTo(new WritableStream(), { signal });
      for (const wrong of [null, {}]) await assert.rejects(pipeWith(wrong), TypeError);
      const signal = Object.assign(new EventTarget(), { aborted: false });
      const piping = pipeWith(signal);
      signal.aborted = true;
      signal.dispatchEvent(new Event('abort'));
      return piping.catch(error => error instanceof DOMException && error.name);
    });
    assert.equal(name, 'AbortError');
  });
});

describe('A host whose AbortController is a shim, with no brand check and no reason', function () {
  this.timeout(PROCESS_TIMEOUT);

  it("aborts a pipe with the shim's signal, and gives a sink's signal its reason", async () => {
    const outcome = await inFreshProcess(async () => {
      globalThis.AbortSignal = class extends EventTarget {
        aborted = false;
      };
      globalThis.AbortController = class {
        signal = new AbortSignal();
        abort() {
          Object.assign(this.signal, { aborted: true }).dispatchEvent(new Event('abort'));
        }
      };
      const { ReadableStream, WritableStream } = await import('millrace');
      const controller = new AbortController();
      let signal;
      const destination = new WritableStream({ start: c => ({ signal } = c) });
      const piping = new ReadableStream().pipeTo(destination, { signal: controller.signal });
      controller.abort();
      return piping.catch(error => [error.name, signal.reason === error]);
    });
    assert.deepEqual(outcome, ['AbortError', true]);
  });
});
