import * as extensions from '/dist/extensions.mjs';
import * as millrace from '/dist/ponyfill.mjs';
import * as schedulers from '/dist/schedulers.mjs';

export async function measureInPage(cell, onInput) {
  const { measureCell } = await import(`../${cell.benchmark}/cell.mjs`);
  const { ReadableStream } = cell.streams === 'millrace' ? millrace : globalThis;
  return measureCell({ ReadableStream, extensions, schedulers, onInput }, cell);
}
