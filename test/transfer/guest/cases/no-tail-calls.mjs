// For a page with no script. Outside strict mode even WebKit has no tail calls.

import { equal, streamOf, textOf } from '../../../hosts/guest/check.mjs';
import { carry } from '../carry.mjs';

export default {
  async "the window's postMessage is left alone, and ports still transfer"() {
    const original = postMessage;
    const source = await (await fetch('/dist/polyfill.transfer.js')).text();
    const src = URL.createObjectURL(new Blob([source.replace('"use strict";', '')], { type: 'text/javascript' }));
    await new Promise(onload => document.body.append(Object.assign(document.createElement('script'), { src, onload })));
    equal([postMessage === original, await textOf(await carry(streamOf(['a'])))], [true, 'a']);
  },
};
