// The recorded scores of each engine, and the support table that is drawn from them.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { CATALOG } from '../../scripts/engines/catalog.mjs';

const RECORD = fileURLToPath(new URL('support.json', import.meta.url));
const PAGE = fileURLToPath(new URL('../../docs/support.md', import.meta.url));
const TABLE = /(?<=<!-- support -->\n)[^]*(?=<!-- \/support -->)/;
const TITLES = {
  chromium: 'Chromium',
  firefox: 'Firefox',
  webkit: 'WebKitGTK',
  node: 'Node',
  deno: 'Deno',
  bun: 'Bun',
};

/** By engine: `{ version, scores }`. */
export const readRecord = () => (existsSync(RECORD) ? JSON.parse(readFileSync(RECORD, 'utf8')) : {});

/**
 * The recorded scores that a run must reach. They bind only the version that they were taken on, except that the
 * replace script owes the pinned suite nothing to its host. The other upstream suites differ from one copy to the next.
 */
export function scoresToReach({ version: recordedVersion, scores: { wpt, behaviour } = {} } = {}, version) {
  if (version !== recordedVersion) return wpt ? { wpt: { replace: wpt.replace } } : {};
  const ours = suite => Object.fromEntries(Object.entries(suite ?? {}).filter(([variant]) => variant !== 'bare'));
  return { wpt: ours(wpt), behaviour: ours(behaviour) };
}

export function supportTable(record) {
  const rows = CATALOG.filter(({ name }) => record[name]).map(({ name, kind }) => {
    const { version, scores } = record[name];
    const passed = (suite, variant) => scores[suite]?.[variant]?.passed.toLocaleString('en') ?? '–';
    const inBrief = suite =>
      scores[suite] ? ['bare', 'default', 'replace'].map(v => passed(suite, v)).join(' / ') : '–';
    const streams = ['bare', 'default', 'loader', 'replace'].map(variant => passed('wpt', variant));
    return [
      `${TITLES[kind]} ${version
        .split('.')
        .slice(0, /chromium|firefox/.test(kind) ? 1 : 2)
        .join('.')}`,
      ...streams,
      inBrief('pages'),
      inBrief('neighbours'),
    ];
  });
  const heads = ['Engine', 'Bare', 'Default script', 'Loader', 'Replace script', 'Pages', 'Neighbours'];
  return [heads, heads.map((_, index) => (index > 0 ? '--:' : '---')), ...rows]
    .map(row => `| ${row.join(' | ')} |\n`)
    .join('');
}

async function writeFormatted(filepath, text) {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

/** Engines that did not run keep their rows. */
export async function writeSupport(measured) {
  const all = { ...readRecord(), ...measured };
  const record = Object.fromEntries(CATALOG.filter(({ name }) => all[name]).map(({ name }) => [name, all[name]]));
  // Prettier keeps an object on one line if it is given so.
  const json = JSON.stringify(record, null, 2).replace(/\{\s+"passed"/g, '{ "passed"');
  await writeFormatted(RECORD, json);
  await writeFormatted(PAGE, readFileSync(PAGE, 'utf8').replace(TABLE, `\n${supportTable(record)}\n`));
}
