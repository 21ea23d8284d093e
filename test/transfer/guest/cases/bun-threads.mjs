import { once } from 'node:events';
import { Worker as Thread } from 'node:worker_threads';
import { equal, streamOf, textOf } from '../../../hosts/guest/check.mjs';

export default {
  async 'a thread of node:worker_threads sends a stream back'() {
    const [thread, stream] = [new Thread(new URL('../bun-thread.mjs', import.meta.url)), streamOf(['a'])];
    thread.postMessage(stream, [stream]);
    equal(await textOf((await once(thread, 'message'))[0]), 'a');
    await thread.terminate();
  },
};
