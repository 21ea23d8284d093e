// Gives each contender a new process of Node, Bun or Deno for each task.

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { commandLineRuntimes, quietEnvironment, runtimeLabel } from '../runtimes.mjs';

const GUEST = fileURLToPath(new URL('guest-process.mjs', import.meta.url));
const ANSWER = 'answer ';
const MILLISECONDS_TO_EXIT = 10_000;

function startGuest(runtime, extraFlags) {
  const { command, flags } = commandLineRuntimes[runtime];
  const child = spawn(command, [...flags, ...extraFlags, GUEST], {
    env: { ...quietEnvironment, NODE_ENV: 'production' },
  });
  let onAnswer;
  let errors = '';
  child.stdin.on('error', () => {}); // `ended` reports it.
  child.stderr.on('data', text => (errors = (errors + text).slice(-10_000)));
  createInterface({ input: child.stdout }).on('line', line => {
    if (line.startsWith(ANSWER)) onAnswer(JSON.parse(line.slice(ANSWER.length)));
  });
  const ended = new Promise(resolve => {
    child.on('error', error => resolve({ broken: `could not start: ${error.message}` }));
    child.on('close', (code, signal) => {
      resolve({ broken: `crashed: ${/^\w*Error\b.*/im.exec(errors)?.[0] ?? signal ?? `exit code ${code}`}` });
    });
  });
  return {
    ask(order) {
      child.stdin.write(`${JSON.stringify(order)}\n`);
      return Promise.race([new Promise(resolve => (onAnswer = resolve)), ended]);
    },
    async leave({ isStuck }) {
      // A process writes its profile only if it ends by itself.
      child.stdin.end();
      const timer = setTimeout(() => child.kill('SIGKILL'), isStuck ? 0 : MILLISECONDS_TO_EXIT);
      await ended;
      clearTimeout(timer);
    },
  };
}

export async function processHost(runtime, { profile }) {
  const urlOf = file => pathToFileURL(file).href;
  const profileFlags = (contender, task) => [
    '--cpu-prof',
    `--cpu-prof-dir=${profile}`,
    `--cpu-prof-name=${`${runtime} ${task} ${contender}`.replace(/\W+/g, '-')}.cpuprofile`,
  ];
  return {
    label: await runtimeLabel(runtime),
    urlOfFile: urlOf,
    urlOfTask: urlOf,
    admit: async (contender, task) => startGuest(runtime, profile ? profileFlags(contender, task) : []),
    async close() {},
  };
}
