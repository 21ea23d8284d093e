// --baseline: what an engine passes by itself, and no longer passes with the implementation loaded.
import type { Finding } from './expectations.js';
import { groupBy, type FileResult } from './results.js';

function lostInFile(bare: FileResult, loaded: FileResult | undefined): Finding[] {
  const lost: Finding[] = [];
  function note(subtest: string | undefined, now: { status: string; message: string } | undefined): void {
    const { status, message } = now ?? { status: 'MISSING', message: 'It was never declared' };
    lost.push({ id: bare.id, subtest, status, message, isExpected: false });
  }
  // An uncaught exception can leave every subtest passing, and would end a real program.
  if (bare.status === 'OK' && loaded?.status !== 'OK') note(undefined, loaded);
  // Subtests that share a name are paired in order.
  const byName = groupBy(loaded?.subtests ?? [], subtest => subtest.name);
  for (const { name, status } of bare.subtests) {
    const now = byName.get(name)?.shift();
    if (status === 'PASS' && now?.status !== 'PASS') note(name, now);
  }
  return lost;
}

export function findLosses(bare: FileResult[], loaded: FileResult[]): Finding[] {
  const byId = new Map(loaded.map(file => [file.id, file]));
  return bare.flatMap(file => lostInFile(file, byId.get(file.id)));
}

/** Such as "2 subtests lost and 1 file broken". */
export function countLosses(losses: Finding[]): string {
  const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;
  const subtests = losses.filter(loss => loss.subtest !== undefined).length;
  const files = losses.length - subtests;
  return `${count(subtests, 'subtest')} lost${files > 0 ? ` and ${count(files, 'file')} broken` : ''}`;
}
