import { parseArgs } from 'node:util';
import { JOBS, SCRIPTS } from './jobs/measure.mjs';
import { RUNTIMES, comparedBuilds } from './runtimes.mjs';
import { IMPLEMENTATIONS } from './speed/measure.mjs';
import { workloads } from './speed/workloads.mjs';

const CHOICES = {
  only: ['jobs', 'speed', 'memory', 'scale', 'footprint'],
  runtimes: RUNTIMES,
  contenders: Object.keys(SCRIPTS),
  implementations: IMPLEMENTATIONS,
};
const NUMBERS = { rounds: 'rounds', milliseconds: 'milliseconds', 'warm-up': 'warmUp', timeout: 'timeout' };
const NOT_PUBLISHED = ['filter', 'contenders', 'implementations', 'compare', 'profile'];

export const USAGE = `Usage: npm run bench -- [options]
  --only A,B              some of ${CHOICES.only.join(', ')}
  --runtimes A,B          some of ${CHOICES.runtimes.join(', ')}
  --contenders A,B        for jobs, some of ${CHOICES.contenders.join(', ')}
  --implementations A,B   for speed, some of ${CHOICES.implementations.join(', ')}
  --filter PATTERN        only jobs and workloads whose names match, in either case
  --compare PATH          adds another build: a dist folder, or a script (jobs) or module (speed); may be repeated
  --profile FOLDER        runs each Node process under --cpu-prof, and puts the profiles there
  --rounds N              timed turns for each contender (11); for scale, processes for each cell (3)
  --milliseconds N        the length of a turn (jobs 70, speed 30)
  --warm-up N             milliseconds of untimed turns (jobs 600, speed 300)
  --timeout N             milliseconds by which a turn may overrun before it has hung (5000)
  --write                 stores the results in bench/results.json, and rewrites the docs' tables and chart from it
  --rewrite               only rewrites the tables and chart, and measures nothing`;

function parseChoices(flag, list) {
  const names = [...new Set(list.split(','))];
  const unknown = names.find(name => !CHOICES[flag].includes(name));
  if (unknown !== undefined) throw new Error(`--${flag} has no choice "${unknown}".`);
  return names;
}

function checkFilter({ only, filter }) {
  const names = Object.keys({ ...(only.includes('jobs') && JOBS), ...(only.includes('speed') && workloads) });
  if (!names.length || names.some(name => filter.test(name))) return;
  throw new Error(`--filter matches none of: ${names.join('; ')}.`);
}

/** Leaves out the options that were not given, and whose defaults differ between the benchmarks. */
export function parseOptions(args) {
  const strings = [...Object.keys({ ...CHOICES, ...NUMBERS }), 'filter', 'profile'];
  const { values } = parseArgs({
    args,
    options: {
      ...Object.fromEntries(strings.map(flag => [flag, { type: 'string' }])),
      compare: { type: 'string', multiple: true },
      write: { type: 'boolean' },
      rewrite: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  const { help, write, rewrite, compare, profile } = values;
  const filter = new RegExp(values.filter ?? '', 'i');
  const options = { only: CHOICES.only, timeout: 5000, filter, help, write, rewrite, profile };
  for (const flag of Object.keys(CHOICES).filter(flag => flag in values))
    options[flag] = parseChoices(flag, values[flag]);
  for (const [flag, name] of Object.entries(NUMBERS).filter(([flag]) => flag in values)) {
    options[name] = Number(values[flag]);
    if (!(options[name] >= 1 && options[name] < 2 ** 30)) throw new Error(`--${flag} must be a number, 1 or more.`);
  }
  checkFilter(options);

  if (options.only.includes('jobs')) options.otherScripts = comparedBuilds(compare, 'polyfill.replace.js');
  if (options.only.includes('speed')) options.otherModules = comparedBuilds(compare, 'ponyfill.mjs');
  if (profile && !options.runtimes?.every(name => name.startsWith('node'))) {
    throw new Error('--profile works only in Node, so add --runtimes with node, node24 or node26.');
  }
  const narrowing = NOT_PUBLISHED.find(flag => flag in values);
  if (write && narrowing) throw new Error(`--write publishes all of a host's cells, so leave out --${narrowing}.`);
  return options;
}
