// node examples/fetch-transform/main.mjs: serves the page on a free port of this machine.

import { fileURLToPath } from 'node:url';
import { serve } from 'millrace-conformance/browsers';
import { sendReadings } from './readings.mjs';

const folder = path => fileURLToPath(new URL(path, import.meta.url));

const { origin } = await serve({
  roots: { '/': folder('.'), '/dist/': folder('../../dist') },
  handle: (_request, response, url) => url.pathname === '/readings' && sendReadings(response).then(() => true),
});
console.log(`Open ${origin}/ in a browser. Ctrl+C stops the server.`);
