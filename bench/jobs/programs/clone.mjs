// A cache in front of a streaming route: each of ten Responses, of fifty chunks, is cloned, and both copies are read.

import { CATALOGUE, jsonLine, range, streamOf } from '../data.mjs';

const REQUESTS = 10;
const encoder = new TextEncoder();
const lines = CATALOGUE.map(jsonLine);

export const prepare = () => ({
  async run() {
    const copies = [];
    for (let count = 0; count < REQUESTS; count++) {
      const response = new Response(streamOf(lines.map(line => encoder.encode(line))));
      const forCache = response.clone();
      copies.push(await Promise.all([forCache.text(), response.text()]));
    }
    return copies;
  },
  expected: range(2 * REQUESTS).map(() => lines.join('')),
});
