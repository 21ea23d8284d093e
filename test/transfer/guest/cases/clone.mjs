import { WORDS, chunksOf, equal, streamOf, upperCase } from '../../../hosts/guest/check.mjs';

export default {
  async 'structuredClone transfers streams'() {
    const [input, transform] = [streamOf(WORDS), upperCase()];
    const copy = structuredClone({ input, all: new Set([transform]) }, { transfer: [input, transform] });
    equal([input.locked, transform.writable.locked], [true, true]);
    equal((await chunksOf(copy.input.pipeThrough([...copy.all][0]))).join(''), 'ONE TWO THREE');
  },
  'structuredClone is otherwise as it was': async () => equal(structuredClone({ a: [1] }), { a: [1] }),
};
