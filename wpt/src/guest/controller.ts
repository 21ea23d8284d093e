// The page a browser stays on. It runs each job in a new frame or worker and posts what that prints to the runner,
// from a global object that neither the tests nor the implementation has touched.
import type { Scope } from '../protocol.js';
import { global } from './global.js';

function start(id: number, scope: Scope): () => void {
  let lines: string[] = [];
  let sending = false;
  async function print(line: string): Promise<void> {
    lines.push(line);
    if (sending) return;
    sending = true;
    await undefined;
    while (lines.length > 0) {
      const body = lines.join('\n') + '\n';
      lines = [];
      await fetch(`job/${id}/output`, { method: 'POST', body });
    }
    sending = false;
  }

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
    const { id, scope } = await (await fetch('next', { method: 'POST' })).json();
    stop();
    stop = start(id, scope);
  }
}

void serveJobs();
