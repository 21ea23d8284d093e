// Run with: node examples/time-slicing/main.mjs

import { fileURLToPath } from 'node:url';
import { serve } from 'millrace-conformance/browsers';

const folder = path => fileURLToPath(new URL(path, import.meta.url));
const { origin } = await serve({ roots: { '/': folder('.'), '/dist/': folder('../../dist') } });
console.log(`Open ${origin}/ in a browser. Ctrl+C stops the server.`);
