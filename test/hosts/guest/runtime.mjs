// RUNTIME runtime.mjs JOB: runs a job in Node, Bun or Deno, and prints the results.

import { readFileSync } from 'node:fs';
import process from 'node:process';
import { runInThisContext } from 'node:vm';
import { runJob } from './run.mjs';

function loadScript(name) {
  const file = new URL(`../../../dist/${name}`, import.meta.url);
  // Coverage counts only scripts that have a name.
  runInThisContext(readFileSync(file, 'utf8'), { filename: file.href });
}

const results = await runJob(JSON.parse(process.argv[2]), loadScript);
process.stdout.write(JSON.stringify(results), () => process.exit(0));
