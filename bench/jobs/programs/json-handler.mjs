// Fifty small JSON requests to a Hono route, with no socket. The only streams are those that the host makes for bodies.

import { Hono } from 'hono';
import { CATALOGUE } from '../data.mjs';

const app = new Hono().post('/products', async context => context.json({ saved: await context.req.json() }, 201));

export const prepare = () => ({
  async run() {
    const replies = [];
    for (const product of CATALOGUE) {
      const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(product) };
      const response = await app.fetch(new Request('http://127.0.0.1/products', init));
      replies.push(await response.json());
    }
    return replies;
  },
  textOf: JSON.stringify,
  expected: JSON.stringify(CATALOGUE.map(saved => ({ saved }))),
});
