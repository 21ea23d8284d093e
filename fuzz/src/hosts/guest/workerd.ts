/** A worker whose one test loads the script, and then asks for jobs for as long as it lives. */
import type { Abilities, Greeting, Job, Outcome } from '../protocol';
import { abilities } from './abilities';
import { type CompiledProgram, type Platform, reportFailure, runBatch } from './batch';

interface Bindings {
  jobs: { fetch: typeof fetch };
  unsafe: { eval(source: string): CompiledProgram[] };
}

const SCRIPT = './script.js';
const other = { ReadableStream, WritableStream, TransformStream, ReadableStreamDefaultReader, Response };

// workerd reports a rejection whose handler is a microtask away, and then takes the report back.
const rejections = new Map<Promise<unknown>, unknown>();
addEventListener('unhandledrejection', ({ promise, reason }) => void rejections.set(promise, reason));
addEventListener('rejectionhandled', ({ promise }) => void rejections.delete(promise));

/** Its byte streams join chunks and answer reads in their own way, which would hide every other difference. */
function withoutByteStreams(): Abilities {
  const { missingFeatures, canTransfer } = abilities();
  return { missingFeatures: [...missingFeatures, 'byte streams'], canTransfer };
}

async function round(): Promise<void> {
  await new Promise(resolve => setTimeout(resolve));
  for (const reason of rejections.values()) reportFailure('unhandled rejection:', reason);
  rejections.clear();
}

export default {
  async test(_controller: unknown, { jobs, unsafe }: Bindings): Promise<void> {
    async function exchange(message: Greeting | Outcome): Promise<Job> {
      return (await jobs.fetch('http://127.0.0.1/exchange', { method: 'POST', body: JSON.stringify(message) })).json();
    }
    const greeting = await import(SCRIPT).then(withoutByteStreams, error => ({ loadError: String(error) }));
    const platform: Platform = {
      names: { other },
      compile: source => unsafe.eval(source),
      round,
      start: (_, program) => program(),
    };
    for (let job = await exchange(greeting); ;) job = await exchange(await runBatch(job, platform));
  },
};
