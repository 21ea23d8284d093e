// A service worker that answers with the application.

import { createApp } from './app.mjs';

class Reply extends Response {}
const app = createApp(Reply);
const strays = [];

addEventListener('unhandledrejection', ({ reason }) => strays.push(String(reason)));
addEventListener('error', ({ message }) => strays.push(message));
addEventListener('activate', event => event.waitUntil(self.clients.claim()));
addEventListener('fetch', event => {
  if (event.request.url.endsWith('/app/strays')) event.respondWith(Response.json(strays));
  else if (event.request.url.includes('/app/')) event.respondWith(app(event.request));
});
