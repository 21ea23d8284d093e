// Starts peer.js in each kind of place. A peer gives `post`, the `inbox` of its answers, and `close`.

import { WORDS, equal, nextMessage, ok, recorder, streamOf, until, upperCase } from '../../hosts/guest/check.mjs';

export async function openFrame() {
  const frame = Object.assign(document.createElement('iframe'), { src: `peer.html${location.search}` });
  await new Promise(resolve => document.body.append(Object.assign(frame, { onload: resolve })));
  return frame;
}

const SCRIPT = `peer.js${globalThis.location?.search}`;

export const PEERS = {
  async frame() {
    const frame = await openFrame();
    const post = (message, list) => frame.contentWindow.postMessage(message, '*', list);
    return { post, inbox: self, source: frame.contentWindow, close: () => frame.remove() };
  },
  worker() {
    const worker = new Worker(SCRIPT);
    return { post: (...args) => worker.postMessage(...args), inbox: worker, close: () => worker.terminate() };
  },
  'shared worker'() {
    const { port } = new SharedWorker(SCRIPT);
    return { post: (...args) => port.postMessage(...args), inbox: port, close: () => port.close() };
  },
  async 'service worker'() {
    const registration = await navigator.serviceWorker.register(SCRIPT, { scope: `unused-${Math.random()}/` });
    await until(() => registration.active);
    const post = (...args) => registration.active.postMessage(...args);
    return { post, inbox: navigator.serviceWorker, close: () => registration.unregister() };
  },
};

export const casesFor = (name, open) => ({
  async [`a ${name} uses streams, and sends each kind back`]() {
    const { post, inbox, source, close } = await open();
    const [input, used, echoed] = [streamOf(WORDS), recorder(), recorder()];
    post({ request: 'shout', input, output: used.stream }, [input, used.stream]);
    equal((await nextMessage(inbox)).data, 'started');

    const streams = [streamOf(WORDS), upperCase(), echoed.stream];
    post({ request: 'echo', streams }, streams);
    const event = await nextMessage(inbox);
    ok(!event.ports.length && (!source || event.source === source), 'no ports, and the right source');
    await event.data[0].pipeThrough(event.data[1]).pipeTo(event.data[2]);
    await until(() => used.ends.length && echoed.ends.length);
    for (const { chunks, ends } of [used, echoed]) equal([chunks.join(''), ends], ['ONE TWO THREE', ['close']]);
    await close();
  },
});
