// Whole jobs through other people's libraries, on the bare host and after each contender's script.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { BROWSERS } from 'millrace-conformance/browsers';
import { holdContest } from '../contest/contest.mjs';
import { RUNTIMES, root, runsOn } from '../runtimes.mjs';
import { client } from './client.mjs';
import { STREAMED_TOKENS } from './data.mjs';

const folder = fileURLToPath(new URL('.', import.meta.url));

export const JOBS = {
  'React page': 'react',
  'AI answer': 'ai-answer',
  'event client': 'event-client',
  'CSV export': 'csv-export',
  'JSON handler': 'json-handler',
  'event handler': 'event-handler',
  zip: 'zip',
  'Response.clone()': 'clone',
  server: 'server',
};

/** The control is a second bare host: its ratio to the first is the noise. */
export const SCRIPTS = {
  bare: undefined,
  control: undefined,
  default: `${root}dist/polyfill.js`,
  replace: `${root}dist/polyfill.replace.js`,
  'web-streams-polyfill': `${root}node_modules/web-streams-polyfill/dist/polyfill.js`,
  'fast-webstreams': `${folder}fast-webstreams.mjs`,
};

const DEFAULTS = {
  // The newest Node 24 that conda-forge has is from before its streams were made faster, so its figures would mislead.
  runtimes: RUNTIMES.filter(name => name !== 'node24'),
  contenders: Object.keys(SCRIPTS),
  rounds: 11,
  milliseconds: 70,
  warmUp: 600,
};

const completionEvent = content => {
  const choices = [{ index: 0, delta: { content }, finish_reason: null }];
  return `data: ${JSON.stringify({ id: 'completion-1', object: 'chat.completion.chunk', choices })}\n\n`;
};
const events = Buffer.from(STREAMED_TOKENS.map(completionEvent).join(''));
const routes = (path, response) =>
  path === '/events' && response.writeHead(200, { 'content-type': 'text/event-stream' }).end(events);

function installLibraries() {
  const manifest = path => (existsSync(`${path}package.json`) ? JSON.parse(readFileSync(`${path}package.json`)) : {});
  const isInstalled = ([name, version]) => manifest(`${folder}node_modules/${name}/`).version === version;
  if (Object.entries(manifest(folder).dependencies).every(isInstalled)) return;
  console.error("Installing the jobs' libraries in bench/jobs.");
  execFileSync('npm', ['ci', '--no-audit', '--no-fund', '--prefix', folder], { stdio: ['ignore', 2, 2] });
}

export function measureJobs(given) {
  const options = { ...DEFAULTS, ...given, routes };
  const contenders = [
    ...options.contenders.map(name => ({ name, script: SCRIPTS[name] })),
    ...options.otherScripts.map(({ name, file }) => ({ name, script: file })),
  ];
  installLibraries();
  return holdContest(
    runtime =>
      Object.entries(JOBS)
        .filter(([name]) => name !== 'server' || !BROWSERS.includes(runtime))
        .map(([name, program]) => ({
          name,
          file: `${folder}programs/${program}.mjs`,
          contenders: contenders.filter(({ name }) => runsOn(name, runtime)),
          client,
        })),
    options,
  );
}
