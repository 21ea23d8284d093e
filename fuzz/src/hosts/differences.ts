import { FAILURE, type Trace } from './program';

/** What one step or callback showed at one time, in two runs that disagree about it. */
export interface Difference {
  time: number;
  label: string;
  expected: string;
  actual: string;
}

export const NOTHING = 'nothing';
const CODE = / <\w+>/g;

/** The code of each error in a text, or nothing for one that has none. */
const codesIn = (text: string): (string | undefined)[] => [...text.matchAll(/Error( <\w+>)?/g)].map(match => match[1]);

/** Joins what happened under each label at each time. The order between labels is left open. */
function grouped(trace: Trace): Map<string, string> {
  const groups = new Map<string, string>();
  for (const { time, label, text } of trace) {
    const key = `${time} ${label}`;
    groups.set(key, groups.has(key) ? `${groups.get(key)}; ${text}` : text);
  }
  return groups;
}

/** Our errors carry Node's `code` on every host. One that the bare host's lacks takes nothing away from a program. */
function isAsExpected(expected: string, actual: string): boolean {
  const expectedCodes = codesIn(expected);
  const keepsCodes = codesIn(actual).every((code, index) => !expectedCodes[index] || code === expectedCodes[index]);
  return keepsCodes && expected.replace(CODE, '') === actual.replace(CODE, '');
}

/** The differences at the first time when there are any. Later ones may only follow from those. */
export function firstDifferences(expectedTrace: Trace, actualTrace: Trace): Difference[] {
  const [expectedGroups, actualGroups] = [grouped(expectedTrace), grouped(actualTrace)];
  const differences = [...new Set([...expectedGroups.keys(), ...actualGroups.keys()])].flatMap(key => {
    const [time, label] = key.split(' ');
    const [expected, actual] = [expectedGroups.get(key) ?? NOTHING, actualGroups.get(key) ?? NOTHING];
    return isAsExpected(expected, actual) ? [] : [{ time: Number(time), label, expected, actual }];
  });
  const first = Math.min(...differences.map(({ time }) => time));
  const rank = ({ label }: Difference): string => (label === FAILURE ? '' : label);
  return differences.filter(({ time }) => time === first).sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

/** Drops the `code` of Node's errors. */
export function withoutCodes(trace: Trace): Trace {
  return trace.map(observation => ({ ...observation, text: observation.text.replace(CODE, '') }));
}

/** Names a kind of difference, whatever the program's numbering and chunks. */
export function kindOf({ label, expected, actual }: Difference): string {
  const general = (text: string): string =>
    [...new Set(text.replace(/"(\\.|[^"\\])*"/g, '"…"').split('; '))].join('; ').replace(/why\d+/g, 'the reason');
  return `${label.replace(/#?\d+/g, '')}: ${general(expected)} → ${general(actual)}`;
}
