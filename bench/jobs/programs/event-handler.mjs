// Twenty requests to a Hono route that sends ten server-sent events, with no socket.

import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { range } from '../data.mjs';

const REQUESTS = 20;
const updates = range(10).map(step => JSON.stringify({ state: 'working', percent: (step + 1) * 10 }));

const app = new Hono().get('/progress', context =>
  streamSSE(context, async stream => {
    for (const data of updates) await stream.writeSSE({ event: 'progress', data });
  }),
);

export const prepare = () => ({
  async run() {
    let received = '';
    for (let count = 0; count < REQUESTS; count++) {
      const response = await app.fetch(new Request('http://127.0.0.1/progress'));
      received += await response.text();
    }
    return received;
  },
  expected: updates
    .map(data => `event: progress\ndata: ${data}\n\n`)
    .join('')
    .repeat(REQUESTS),
});
