// JUnit's XML, for CI servers. A case fails exactly when it makes the run exit with 1; other failures are skipped.
import type { Finding } from '../expectations.js';
import { groupBy, labelOf, type FileResult, type Run } from '../results.js';
import { plain } from './terminal.js';

interface Case {
  name: string;
  verdict?: 'failure' | 'skipped';
  message?: string;
}

const WHOLE_FILE = '(the whole file)';

/** XML 1.0 cannot hold most control characters, or half a surrogate pair, even as references. */
function escape(text: string): string {
  return plain(text)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"\n\t]/g, character => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, children: string[] = []): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escape(String(value))}"`);
  if (children.length === 0) return `<${name}${pairs.join('')}/>`;
  return `<${name}${pairs.join('')}>\n${children.join('\n').replace(/^/gm, '  ')}\n</${name}>`;
}

function casesOf(file: FileResult | undefined, findings: Finding[]): Case[] {
  const results = [...(file?.subtests ?? [])];
  const all: { name?: string; status: string; message: string }[] = results;
  if (file && file.status !== 'OK') all.push({ status: file.status, message: file.message });
  // What was expected or passed bare, and is not there now.
  for (const { subtest, status, message } of findings) {
    if (!all.some(({ name }) => name === subtest)) all.push({ name: subtest, status, message });
  }
  return all.map(({ name, status, message }) => {
    const about = findings.filter(finding => finding.subtest === name && finding.status === status);
    const surprise = about.find(finding => !finding.isExpected);
    const verdict = surprise ? 'failure' : status === 'PASS' ? undefined : 'skipped';
    const heading = surprise?.listed ? `${status} (expected ${surprise.listed})` : status;
    const detail = (!surprise && about[0]?.reason) || message;
    return { name: name ?? WHOLE_FILE, verdict, message: detail ? `${heading}: ${detail}` : heading };
  });
}

function totals(cases: Case[]): Record<string, number> {
  const count = (verdict: Case['verdict']): number => cases.filter(one => one.verdict === verdict).length;
  return { tests: cases.length, failures: count('failure'), errors: 0, skipped: count('skipped') };
}

export function toJUnit(run: Run, findings: Finding[]): string {
  const label = labelOf(run);
  const findingsById = groupBy(findings, finding => finding.id);
  const files = new Map(run.files.map(file => [file.id, file]));
  const suites = [...new Set([...files.keys(), ...findingsById.keys()])].map(id => {
    const cases = casesOf(files.get(id), findingsById.get(id) ?? []);
    const children = cases.map(({ name, verdict, message = '' }) =>
      element('testcase', { classname: id, name }, verdict ? [element(verdict, { message })] : []),
    );
    const properties = element('properties', {}, [element('property', { name: 'subject', value: label })]);
    const time = (files.get(id)?.duration ?? 0) / 1000;
    return { cases, xml: element('testsuite', { name: id, ...totals(cases), time }, [properties, ...children]) };
  });
  const attributes = {
    name: label,
    ...totals(suites.flatMap(suite => suite.cases)),
    time: (run.end - run.start) / 1000,
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(
    'testsuites',
    attributes,
    suites.map(suite => suite.xml),
  )}\n`;
}
