// read(view, { min }), which Chrome ignores before 140, Firefox before 134 and Node before 20.17. Nothing built on their
// classes could give a stream back the bytes of a released read, so they are replaced; byte-bodies.ts then serves the
// byte streams that the host makes.

import { noop } from '../../webidl/intrinsics';

export function lacksReadMin(): boolean {
  let isRead = false;
  const options = {
    get min() {
      isRead = true;
      return 1;
    },
  };
  try {
    const reader = new ReadableStream({ type: 'bytes' }).getReader({ mode: 'byob' });
    reader.read(new Uint8Array(1), options).catch(noop);
  } catch {
    // It has no byte streams.
  }
  return !isRead;
}
