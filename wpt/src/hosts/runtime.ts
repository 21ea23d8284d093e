// Runs one job in the main global object of Node, Bun or Deno.
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { runInThisContext } from 'node:vm';
import type { Host, Job, Kit } from '../protocol.js';
import { print } from './print.js';

const global = globalThis as unknown as { millraceHost: Host; millraceKit: Kit };
const job = JSON.parse(readFileSync(process.argv[2]!, 'utf8')) as Job;

global.millraceHost = { print, finished: () => process.exit(0) };
process.once('beforeExit', () => global.millraceKit.idle());

// Once this module has loaded: Node 16's loader fails if a test gives every object a then() before that.
setTimeout(async () => {
  for (const { name, source, moduleUrl } of job.scripts) {
    try {
      if (moduleUrl) global.millraceKit.adopt(await import(moduleUrl));
      else runInThisContext(source, { filename: name });
    } catch (error) {
      global.millraceKit.uncaught(error);
    }
  }
});
