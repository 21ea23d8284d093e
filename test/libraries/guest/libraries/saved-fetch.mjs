// The host's own fetch(), Request and Response, as a framework saved and extended them.

import { createApp } from '../app.mjs';
import { exchanges } from '../exchanges.mjs';
import { serveWithNode } from '../node-server.mjs';

const savedFetch = fetch;
class Reply extends Response {}
class Query extends Request {}

export async function open() {
  const { origin, close } = await serveWithNode(createApp(Reply), Query);
  return { cases: exchanges((route, init) => savedFetch(`${origin}/${route}`, init)), close };
}
