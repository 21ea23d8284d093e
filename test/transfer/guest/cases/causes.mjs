// For hosts that can clone an error.

import { equal, ok, streamOf, textOf } from '../../../hosts/guest/check.mjs';
import { carry } from '../carry.mjs';

export default {
  async "a stream is found in an error's cause"() {
    const stream = streamOf(['body']);
    const error = new RangeError('outer', { cause: new Error('inner', { cause: stream }) });
    const [copy, again] = await carry([error, error], [stream]);
    ok(copy instanceof RangeError && copy === again && error.cause.cause === stream, 'the same error');
    equal([copy.message, copy.cause.message, await textOf(copy.cause.cause)], ['outer', 'inner', 'body']);
  },
};
