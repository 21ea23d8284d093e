// The recorded scores of each engine, and the support table that is drawn from them.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { replaceSection, table, wholeNumber } from '../../bench/markdown.mjs';
import { CATALOG } from '../../scripts/engines/catalog.mjs';
import { fromRoot } from '../hosts/hosts.mjs';

const RECORD = fromRoot('test/engines/support.json');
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

function titleOf({ name, kind }, record) {
  const parts = record[name].version.split('.');
  return `${TITLES[kind]} ${parts.slice(0, kind === 'chromium' || kind === 'firefox' ? 1 : 2).join('.')}`;
}

/** `columns` has, by heading, a suite and the variants whose passes share the cell. */
function tableOf(engines, record, columns) {
  const cell = (scores, [suite, ...variants]) =>
    scores[suite]
      ? variants.map(variant => (scores[suite][variant] ? wholeNumber(scores[suite][variant].passed) : '–')).join(' / ')
      : '–';
  const rows = engines
    .filter(({ name }) => record[name])
    .map(engine => [
      titleOf(engine, record),
      ...Object.values(columns).map(column => cell(record[engine.name].scores, column)),
    ]);
  return table(['Engine', ...Object.keys(columns)], rows);
}

const MAIN_COLUMNS = {
  Bare: ['wpt', 'bare'],
  'Default script': ['wpt', 'default'],
  'Replace script': ['wpt', 'replace'],
};

export const supportTable = record =>
  tableOf(CATALOG, record, {
    ...MAIN_COLUMNS,
    Loader: ['wpt', 'loader'],
    Pages: ['pages', 'bare', 'default', 'replace'],
    Neighbours: ['neighbours', 'bare', 'default', 'replace'],
  });

/** The oldest and the newest of each browser, and of Node. */
function briefTable(record) {
  const ends = ['chromium', 'firefox', 'webkit', 'node']
    .map(kind => CATALOG.filter(engine => engine.kind === kind))
    .flatMap(family => [family[0], family.at(-1)]);
  return tableOf(ends, record, MAIN_COLUMNS);
}

/** Engines that did not run keep their rows. */
export async function writeSupport(measured) {
  const all = { ...readRecord(), ...measured };
  const record = Object.fromEntries(CATALOG.filter(({ name }) => all[name]).map(({ name }) => [name, all[name]]));
  // Prettier keeps an object on one line if it is given so.
  const json = JSON.stringify(record, null, 2).replace(/\{\s+"passed"/g, '{ "passed"');
  writeFileSync(RECORD, await format(json, { ...(await resolveConfig(RECORD)), parser: 'json' }));
  await replaceSection(fromRoot('docs/support.md'), 'support', supportTable(record));
  await replaceSection(fromRoot('README.md'), 'support-brief', briefTable(record));
}
