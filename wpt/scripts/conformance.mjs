// The kit as "npm run conformance" runs it: --engine also takes the name of any engine in scripts/engines/catalog.mjs.
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ENGINES as INSTALLED } from '../../scripts/engines/engines.mjs';
import { ENGINES } from '../dist/engines/index.js';
import { CannotRun } from '../dist/errors.js';

process.env.PATH += delimiter + fileURLToPath(new URL('../../scripts/engines/node_modules/.bin', import.meta.url));
for (const { name, kind, binary, missing } of INSTALLED) {
  ENGINES[name] ??= async (given = binary) => {
    if (missing && given === binary) throw new CannotRun(missing);
    return ENGINES[kind](given);
  };
}
await import('../bin/millrace-conformance.mjs');
