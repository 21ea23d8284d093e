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
      return piping.catch(error => error.name);
    });
    assert.equal(name, 'AbortError');
  });
});
