// Runs the job of this page's folder, reports, and goes where the server says: to the next job's page.

import { runLibraries } from './run.mjs';

const job = await (await fetch('job.json')).json();
const strays = [];
addEventListener('unhandledrejection', ({ reason }) => strays.push(reason));
addEventListener('error', ({ error }) => strays.push(error));

const addScriptTag = src =>
  new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
  });

const results = await runLibraries(job, () => job.script && addScriptTag(`/dist/${job.script}`), strays).catch(
  error => ({ crash: `${error} ${error?.stack}` }),
);
location = await (await fetch('results', { method: 'POST', body: JSON.stringify(results) })).text();
