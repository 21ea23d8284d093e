/* global host */
// After only-readables.js.

import { ok, streamOf } from '../../../hosts/guest/check.mjs';
import { eventOf } from '../carry.mjs';

export default {
  async 'the kind that the host can transfer is left to it'() {
    const [alone, beside, writable] = [streamOf([]), streamOf([]), new WritableStream()];
    ok(host.data.call(await eventOf(alone, [alone])) instanceof ReadableStream, 'no envelope');
    const { root } = host.data.call(await eventOf({ beside, writable }, [beside, writable]));
    ok(root[0].beside instanceof ReadableStream && !(root[0].writable instanceof WritableStream), 'one stand-in');
  },
};
