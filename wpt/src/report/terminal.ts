import type { Finding } from '../expectations.js';
import { areaOf, groupBy, suiteOf, tally, type FileResult, type Run } from '../results.js';

/** Escapes control characters, so that a test's name or an engine's output cannot drive the terminal. */
export function plain(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, character => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function indent(text: string, spaces: number): string {
  return text.replace(/^/gm, ' '.repeat(spaces));
}

/** Rewrites one line of a terminal, and clears it at the end. Prints nothing into a file or pipe. */
export function showProgress(done: number, total: number, what: string): void {
  if (!process.stderr.isTTY) return;
  const line = done < total ? plain(`${done}/${total} ${what}`).slice(0, (process.stderr.columns || 80) - 1) : '';
  process.stderr.write(`\r\x1b[K${line}`);
}

export function formatTable({ files }: Run): string {
  const row = (label: string, group: FileResult[]): string => {
    const { passed, total, broken } = tally(group);
    const notes = [
      passed < total && `${total - passed} not passed`,
      broken > 0 && `${broken} broken file${broken > 1 ? 's' : ''}`,
    ];
    const counts = `${String(passed).padStart(5)} / ${String(total).padEnd(5)}`;
    return `${plain(label).padEnd(28)}${counts} ${notes.filter(Boolean).join(', ')}`.trimEnd();
  };
  return [...groupBy(files, suiteOf)]
    .flatMap(([suite, inSuite]) => {
      const areas = [...groupBy(inSuite, areaOf)];
      return [row(suite, inSuite), ...(areas.length > 1 ? areas.map(([area, group]) => row(`  ${area}`, group)) : [])];
    })
    .join('\n');
}

function formatFinding({ subtest, status, message, isExpected, listed, reason }: Finding): string {
  const surprise = !isExpected && listed ? ` (expected ${listed})` : '';
  const detail = isExpected && reason ? `Reason: ${reason}` : message;
  const lines = [indent(`${status}${surprise} ${subtest ?? '(the whole file)'}`, 4), detail && indent(detail, 8)];
  return plain(lines.filter(Boolean).join('\n'));
}

export function formatFindings(title: string, findings: Finding[]): string {
  const byFile = [...groupBy(findings, finding => finding.id)];
  return [`${title}:`, ...byFile.flatMap(([id, group]) => [`  ${plain(id)}`, ...group.map(formatFinding)])].join('\n');
}
