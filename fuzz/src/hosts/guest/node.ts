/** A Node process that loads the script named by its argument, if any, and then runs the jobs it is sent. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { deflateRaw } from 'node:zlib';
import type { Greeting, Job } from '../protocol';
import { abilities } from './abilities';
import { type Platform, reportFailure, runBatch } from './batch';
import type { Recorder } from './recorder';

async function load(script: string | undefined): Promise<Greeting> {
  try {
    if (script) await import(pathToFileURL(script).href);
    return abilities();
  } catch (error) {
    return { loadError: String(error) };
  }
}

const greeting = await load(process.argv[2]);
const running = new AsyncLocalStorage<Recorder>();
const { default: stream } = await import('node:stream');
const platform: Platform = {
  names: { other: await import('node:stream/web'), node: stream },
  compile: source => runInThisContext(source),
  async round() {
    await new Promise(resolve => deflateRaw('', { chunkSize: 64, memLevel: 1, windowBits: 9 }, resolve));
    await new Promise(resolve => setImmediate(resolve));
  },
  start: (recorder, program) => running.run(recorder, program),
};

process.on('unhandledRejection', error => reportFailure('unhandled rejection:', error, running.getStore()));
process.on('uncaughtException', error => reportFailure('uncaught exception:', error, running.getStore()));
process.on('rejectionHandled', () => {});
process.on('disconnect', () => process.exit());
process.on('message', async (job: Job) => process.send!(await runBatch(job, platform)));
process.send!(greeting);
