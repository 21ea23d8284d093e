// node test/wpt/run.mjs [file filter ...] [--flag-for-the-kit ...]
// Runs upstream WPT, idlharness and our own suite on the built bundle, in jsdom and in this Node.
import { spawnSync } from 'node:child_process';
import { IN_JSDOM, IN_THIS_NODE, KIT } from './runs.mjs';

const args = process.argv.slice(2);
const firstFlag = args.findIndex(arg => arg.startsWith('-'));
const flags = firstFlag < 0 ? [] : args.splice(firstFlag);
const filters = args.map(filter => `--filter=${filter}`);

for (const run of [IN_JSDOM, IN_THIS_NODE]) {
  const { status } = spawnSync(process.execPath, [KIT, ...run.args, ...filters, ...flags], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = status ?? 2;
  // Whatever kept this one from running would keep the next from running too.
  if (status !== 0 && status !== 1) break;
}
