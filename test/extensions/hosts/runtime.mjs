// RUNTIME runtime.mjs SET-UP: prints what the checks see in Node, Bun or Deno.
// The process then has to exit by itself.

import process from 'node:process';
import * as extensions from '../../../dist/extensions.mjs';
import * as schedulers from '../../../dist/schedulers.mjs';
import { runChecks } from './checks.mjs';
import { runOperators } from './operators.mjs';

const [setUp] = process.argv.slice(2);
if (setUp === 'without setImmediate') Object.defineProperty(globalThis, 'setImmediate', { value: undefined });
if (setUp === 'after the replace script') await import('../../../dist/polyfill.replace.js');
const checks = await runChecks(extensions, schedulers);
console.log(JSON.stringify({ checks, operators: await runOperators(extensions) }));
