import Fastify from 'fastify';
import { createApp } from '../app.mjs';
import { exchanges } from '../exchanges.mjs';
import { toRequest } from '../node-server.mjs';

export async function open() {
  const app = createApp();
  const fastify = Fastify({ forceCloseConnections: true });
  fastify.addContentTypeParser('*', (_request, _body, done) => done(null));
  // Fastify takes both a Response and a bare stream.
  fastify.get('/bytes', async ({ raw }) => (await app(toRequest(raw))).body);
  fastify.all('/*', ({ raw }) => app(toRequest(raw)));
  const origin = await fastify.listen({ port: 0, host: '127.0.0.1' });
  return { cases: exchanges((route, init) => fetch(`${origin}/${route}`, init)), close: () => fastify.close() };
}
