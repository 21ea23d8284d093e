// The load on a contender's server. It comes from the benchmark's own process, which has no script and uses no web stream.

import { Agent, get } from 'node:http';
import { CATALOGUE, jsonLine, range } from './data.mjs';

const CONNECTIONS = 8;
export const REQUESTS = 40;

export function client(port) {
  const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  const request = () =>
    new Promise((resolve, reject) => {
      get({ host: '127.0.0.1', port, path: '/products', agent }, response => {
        const chunks = [];
        response.on('data', chunk => chunks.push(chunk));
        response.on('end', () => resolve(chunks)).on('error', reject);
      }).on('error', reject);
    });
  return {
    run: () => Promise.all(range(REQUESTS).map(request)),
    textOf: bodies => Buffer.concat(bodies.flat()).toString(),
    expected: CATALOGUE.map(jsonLine).join('').repeat(REQUESTS),
    close: () => agent.destroy(),
  };
}
