// RUNTIME runtime.mjs JOB: prints the results as its last line, and leaves the process to end by itself.

import process from 'node:process';
import { noStreams } from '../../hosts/guest/preparations.mjs';
import { runLibraries } from './run.mjs';

const job = JSON.parse(process.argv[2]);
const strays = [];
const EVENTS = ['unhandledRejection', 'uncaughtException'];
const note = error => strays.push(error);

async function loadScript() {
  if (job.script) await import(`../../../dist/${job.script}`);
  // Only now, so that a failure to start ends the process with its own message.
  for (const event of EVENTS) process.on(event, note);
}

if (job.withoutStreams) noStreams();
const results = await runLibraries(job, loadScript, strays).finally(() => {
  for (const event of EVENTS) process.off(event, note);
});
console.log(`\n${JSON.stringify(results)}`);
