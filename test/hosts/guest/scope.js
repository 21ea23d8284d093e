// Runs a job in a frame or a worker, which is given the job as its name.
/* global importScripts */

(async () => {
  const job = JSON.parse(self.name);
  const addScriptTag = src =>
    new Promise((onload, onerror) => {
      addEventListener('error', ({ error }) => onerror(error), { once: true });
      document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
    });
  const loadScript = name => (self.document ? addScriptTag : importScripts)(`/dist/${name}`);
  const results = await import('./run.mjs')
    .then(({ runJob }) => runJob(job, loadScript))
    .catch(error => ({ crash: `${error} ${error?.stack}` }));
  new BroadcastChannel(job.id).postMessage(results);
})();
