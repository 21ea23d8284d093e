// A download: 1,000 rows, each a string, are encoded into a Response.

import { products, streamOf } from '../data.mjs';

export function prepare() {
  const rows = products(1000).map(({ id, name, description, price }) => `${id},"${name}","${description}",${price}\n`);
  return {
    run: () => new Response(streamOf(rows).pipeThrough(new TextEncoderStream())).text(),
    expected: rows.join(''),
  };
}
