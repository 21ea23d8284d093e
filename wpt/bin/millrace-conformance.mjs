#!/usr/bin/env node
import { existsSync } from 'node:fs';

const cli = new URL('../dist/cli.js', import.meta.url);
if (existsSync(cli)) {
  const { main } = await import(cli);
  process.exitCode = await main(process.argv.slice(2));
} else {
  console.error('millrace-conformance is not built. Run "npm run build -w wpt" in the repository.');
  process.exitCode = 2;
}
