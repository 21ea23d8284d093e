/** A page that loads the script under test, if there is one, and then asks its server for jobs. */
import type { Greeting, Job, Outcome } from '../protocol';
import { abilities } from './abilities';
import { type Platform, reportFailure, runBatch } from './batch';

/** Not `fetch`, whose bodies are streams that the script may have broken. */
function exchange(message: Greeting | Outcome): Promise<Job> {
  const request = new XMLHttpRequest();
  request.open('POST', '/exchange');
  request.send(JSON.stringify(message));
  return new Promise(resolve => (request.onload = () => resolve(JSON.parse(request.responseText))));
}

function load(): Promise<Greeting> {
  return new Promise(resolve => {
    window.onerror = message => resolve({ loadError: String(message) });
    const onload = (): void => resolve(abilities());
    document.head.append(Object.assign(document.createElement('script'), { src: '/script.js', onload }));
  });
}

const { port1, port2 } = new MessageChannel();
const blob = new Blob(['.']);
const readBlob = blob.arrayBuffer.bind(blob);
const greeting = await load();
const frame = document.body.appendChild(document.createElement('iframe')).contentWindow!;

function nextMessage(): Promise<unknown> {
  port2.postMessage(null);
  return new Promise(resolve => (port1.onmessage = resolve));
}

const platform: Platform = {
  names: { other: frame },
  async compile(source) {
    const url = URL.createObjectURL(new Blob([`export default ${source}`], { type: 'text/javascript' }));
    return (await import(url).finally(() => URL.revokeObjectURL(url))).default;
  },
  round: () => readBlob().then(nextMessage).then(nextMessage),
  start: (_, program) => program(),
};

for (const realm of [window, frame]) {
  realm.onunhandledrejection = event => {
    event.preventDefault();
    reportFailure('unhandled rejection:', event.reason);
  };
  realm.onerror = (_message, _file, _line, _column, error) => {
    reportFailure('uncaught exception:', error);
    return true;
  };
}

for (let job = await exchange(greeting); ;) job = await exchange(await runBatch(job, platform));
