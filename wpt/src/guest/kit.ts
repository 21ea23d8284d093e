// The first script of every job. It runs inside the engine under test and prints testharness.js's results as events.
import { EVENT_MARK, FILE_STATUSES, SUBTEST_STATUSES, type GuestEvent, type Host, type Kit } from '../protocol.js';
import { define, global } from './global.js';
import { adopt, watchGlobals } from './implementation.js';
import { shimForTests, shimTimers } from './shims.js';

interface Outcome {
  status: number;
  message: string | null;
}
interface HarnessTest extends Outcome {
  index: number;
  name: string;
}

if (!global.self) global.self = global;
if (!global.setTimeout) shimTimers();

const host: Host = global.millraceHost ?? {};
const print = host.print ?? (global.console?.log ? global.console.log.bind(global.console) : global.print);
const later = host.setTimeout ?? global.setTimeout.bind(global);
const { stringify } = JSON;
const inWorker = typeof global.importScripts === 'function';
let uncaughtAllowed = false;
let countReplaced = (): number => 0;

function send(...event: GuestEvent): void {
  print(EVENT_MARK + stringify(event));
}

function describe(error: unknown): string {
  try {
    return String(error);
  } catch {
    return 'a value that cannot be made a string';
  }
}

function reportStray(kind: string, error: unknown): void {
  if (!uncaughtAllowed) send('uncaught', `${kind}: ${describe(error)}`);
}

function finish(outcome: Outcome): void {
  const complete = (): void => {
    send('complete', FILE_STATUSES[outcome.status] ?? 'ERROR', outcome.message ?? '');
    host.finished?.();
  };
  // A rejection that the last test left unhandled is announced in a later task.
  later(() => later(complete, 0), 0);
}

const kit: Kit = {
  attach(isPage) {
    global.setup({ explicit_done: !isPage, explicit_timeout: true, output: false });
    global.add_start_callback((properties: { allow_uncaught_exception?: boolean }) => {
      uncaughtAllowed = Boolean(properties.allow_uncaught_exception);
    });
    // The harness numbers tests from 0 or from 1, depending on its age.
    let next: number | undefined;
    global.add_test_state_callback((test: HarnessTest) => {
      if (test.index === (next ??= test.index)) send('declared', next++, describe(test.name));
    });
    global.add_result_callback((test: HarnessTest) => {
      send('result', test.index, describe(test.name), SUBTEST_STATUSES[test.status] ?? 'FAIL', test.message ?? '');
    });
    global.add_completion_callback((_: unknown, outcome: Outcome) => finish(outcome));
  },
  beforeImplementation() {
    countReplaced = watchGlobals();
  },
  adopt,
  ready: () => send('ready', countReplaced()),
  shimForTests,
  send,
  uncaught: error => reportStray('Uncaught exception', error),
  unhandled: reason => reportStray('Unhandled rejection', reason),
  idle: () => send('idle'),
};
define(global, 'millraceKit', kit);
define(global, 'GLOBAL', {
  isWindow: () => 'document' in global,
  isWorker: () => inWorker,
  isShadowRealm: () => false,
});

if (global.process?.on && global.process.versions?.node && !global.Deno && !global.WebSocketPair) {
  global.process.on('uncaughtException', kit.uncaught);
  global.process.on('unhandledRejection', (reason: unknown) => kit.unhandled(reason));
  global.process.on('rejectionHandled', () => {}); // Or Node prints a warning.
} else if (global.addEventListener) {
  // preventDefault() keeps Deno from exiting.
  global.addEventListener('error', (event: ErrorEvent) => {
    event.preventDefault();
    kit.uncaught(event.error ?? event.message);
  });
  global.addEventListener('unhandledrejection', (event: PromiseRejectionEvent) => {
    event.preventDefault();
    kit.unhandled(event.reason);
  });
}
