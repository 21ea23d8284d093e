// The page a browser stays on. It runs each job in a new frame or worker and posts what that prints to the runner,
// from a global object that neither the tests nor the implementation has touched.
import type { Job } from '../protocol.js';
import { global } from './global.js';

type Order = Omit<Job, 'scripts'> & { id: number };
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

function start({ id, scope, unbuffered }: Order): () => void {
  const print = (unbuffered ? atOnce : inBatches)(`job/${id}/output`);
  if (scope === 'worker') {
    const worker = new Worker(`job/${id}/worker.js`);
    worker.onmessage = ({ data }) => typeof data === 'string' && print(data);
    return () => worker.terminate();
  }
  global.printForFrame = print;
  const frame = document.createElement('iframe');
  frame.src = `job/${id}/window.html`;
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
