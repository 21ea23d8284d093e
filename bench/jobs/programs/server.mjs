// A Hono server on loopback, whose route streams fifty records as lines of JSON. ../client.mjs makes the requests.

import { Hono } from 'hono';
import { CATALOGUE, jsonLine, streamOf } from '../data.mjs';

const app = new Hono().get('/products', context => {
  const toLines = new TransformStream({ transform: (product, controller) => controller.enqueue(jsonLine(product)) });
  const body = streamOf(CATALOGUE).pipeThrough(toLines).pipeThrough(new TextEncoderStream());
  return context.body(body, 200, { 'content-type': 'application/x-ndjson' });
});

export async function prepare() {
  const address = { hostname: '127.0.0.1', port: 0 };
  const { Bun, Deno } = globalThis;
  if (Bun) return { port: Bun.serve({ ...address, fetch: app.fetch }).port };
  if (Deno) return { port: Deno.serve(address, app.fetch).addr.port };
  const { serve } = await import('@hono/node-server');
  return new Promise(resolve => serve({ ...address, fetch: app.fetch }, ({ port }) => resolve({ port })));
}
