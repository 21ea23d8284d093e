import { casesFor } from '../peers.mjs';

export default casesFor('worker', () => {
  const worker = new Worker(new URL('../bun-peer.mjs', import.meta.url));
  return { post: (...args) => worker.postMessage(...args), inbox: worker, close: () => worker.terminate() };
});
