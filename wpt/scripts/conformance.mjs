// The kit as "npm run conformance" runs it: able to find the engines that "npm run engines" installs.
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';

process.env.PATH += delimiter + fileURLToPath(new URL('../../scripts/engines/node_modules/.bin', import.meta.url));
await import('../bin/millrace-conformance.mjs');
