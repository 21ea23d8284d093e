// Runs the differential fuzzer inside the engine under test, as one harness test.
import { fuzz, printScript, type Host } from 'millrace-fuzz';
import * as reference from 'millrace-reference-impl';
import type { FuzzSettings, Kit } from '../protocol.js';
import { global } from './global.js';

const kit: Kit = global.millraceKit;
const settings: FuzzSettings = global.millraceFuzz;

/** The quickest way to a later task: browsers slow nested timers to 4 ms. */
function taskQueuer(): (callback: () => void) => void {
  if (global.setImmediate) return global.setImmediate.bind(global);
  if (global.document) {
    // Not a MessageChannel, whose messages WebKit sends through another process.
    return callback => {
      global.onmessage = callback;
      global.postMessage(null, '*');
    };
  }
  if (!global.MessageChannel || global.WebSocketPair) return callback => setTimeout(callback, 0);
  const { port1, port2 } = new MessageChannel();
  return callback => {
    port1.onmessage = callback;
    port2.postMessage(null);
  };
}

const queueTask = taskQueuer();
const nextTask = (): Promise<void> => new Promise(resolve => queueTask(resolve));
let listener: ((reason: unknown) => void) | undefined;
let awaited: (() => void) | undefined;

kit.unhandled = reason => (awaited && reason === awaited ? awaited() : listener?.(reason));

/** Browsers report rejections in a task that has no order with ours. They are reported in order, so wait for one more. */
function rejectionsReported(): Promise<void> {
  return new Promise(resolve => void Promise.reject((awaited = resolve)));
}

const host: Host = {
  async settle() {
    await nextTask();
    if ('onunhandledrejection' in global && !global.Deno && !global.Bun) await rejectionsReported();
    await nextTask();
  },
  captureUnhandledRejections(captured) {
    listener = captured;
    return () => (listener = undefined);
  },
};

global.promise_test(async () => {
  // Programs make errors by the thousand, and nothing reads their stacks.
  Error.stackTraceLimit = 0;
  const { importFrom } = settings;
  const result = await fuzz({
    ...settings,
    expected: reference,
    actual: global,
    mode: 'standard',
    host,
    onProgram: (program, programsRun) => kit.send('program', programsRun, printScript(program, { importFrom })),
    onDivergence: ({ signature, script }) => kit.send('divergence', signature, script),
  });
  kit.send('fuzzed', result.programsRun, result.inconclusive, result.missingFeatures);
}, 'fuzz');
