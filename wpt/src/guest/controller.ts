// The page a browser stays on. It runs each job in a new frame or worker and posts what that prints to the runner,
// from a global object that neither the tests nor the implementation has touched.
import { EVENT_MARK, type Order } from '../protocol.js';
import { global } from './global.js';

type Print = (line: string) => void;

function inBatches(url: string): Print {
  let lines: string[] = [];
  let sending = false;
  return async line => {
    lines.push(line);
    if (sending) return;
    sending = true;
    await undefined;
    while (lines.length > 0) {
      const body = lines.join('\n') + '\n';
      lines = [];
      await fetch(url, { method: 'POST', body });
    }
    sending = false;
  };
}

function atOnce(url: string): Print {
  return line => {
    const request = new XMLHttpRequest();
    request.open('POST', url, false);
    request.send(line + '\n');
  };
}

/** These two have no parent to post to, so they print to a channel named after their script, and are told there to end. */
function startDetachedWorker(isShared: boolean, url: string, print: Print): () => void {
  const channel = new BroadcastChannel(new URL(url, location.href).href);
  channel.onmessage = ({ data }) => print(data);
  const started = (async () => (isShared ? new SharedWorker(url) : navigator.serviceWorker.register(url)))();
  started.catch(error =>
    print(EVENT_MARK + JSON.stringify(['complete', 'ERROR', `The worker did not start: ${error}`])),
  );
  return () => {
    channel.postMessage('end');
    channel.close();
    void started.then(worker => 'unregister' in worker && worker.unregister());
  };
}

function start({ id, scope, unbuffered, entry }: Order): () => void {
  const print = (unbuffered ? atOnce : inBatches)(`job/${id}/output`);
  const url = `job/${id}/${entry}`;
  if (scope === 'worker') {
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => typeof data === 'string' && print(data);
    return () => worker.terminate();
  }
  if (scope !== 'window') return startDetachedWorker(scope === 'sharedworker', url, print);
  global.printForFrame = print;
  const frame = document.createElement('iframe');
  frame.src = url;
  document.body.append(frame);
  return () => frame.remove();
}

async function serveJobs(): Promise<void> {
  let stop = (): void => {};
  for (;;) {
    const order: Order | null = await (await fetch('next', { method: 'POST' })).json();
    if (!order) continue;
    stop();
    stop = start(order);
  }
}

void serveJobs();
