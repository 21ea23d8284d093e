// The microbenchmark: each implementation's own classes, with nothing installed and no library in between.

import { fileURLToPath } from 'node:url';
import { holdContest } from '../contest/contest.mjs';
import { modules, root, runsOn } from '../runtimes.mjs';
import { workloads } from './workloads.mjs';

export const IMPLEMENTATIONS = [...Object.keys(modules), 'fast-webstreams', 'promises'];

const DEFAULTS = {
  runtimes: ['node', 'node26', 'bun', 'deno', 'chromium'],
  implementations: IMPLEMENTATIONS,
  rounds: 11,
  milliseconds: 30,
  warmUp: 300,
};

function moduleOf(implementation) {
  if (implementation === 'fast-webstreams') return fileURLToPath(import.meta.resolve('experimental-fast-webstreams'));
  return modules[implementation] && root + modules[implementation];
}

export function measureSpeed(given) {
  const options = { ...DEFAULTS, ...given };
  const contenders = [
    ...options.implementations.map(name => ({ name, module: moduleOf(name), input: { implementation: name } })),
    ...options.otherModules.map(({ name, file }) => ({ name, module: file })),
  ];
  return holdContest(
    runtime =>
      Object.entries(workloads).map(([workload, { floor }]) => ({
        name: workload,
        file: fileURLToPath(new URL('task.mjs', import.meta.url)),
        input: { workload },
        contenders: contenders.filter(({ name }) => runsOn(name, runtime) && (name !== 'promises' || floor)),
      })),
    options,
  );
}
