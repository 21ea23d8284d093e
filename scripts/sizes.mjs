import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

export const gzippedSize = file => gzipSync(readFileSync(file), { level: 9 }).length;

/** The bytes of the files that an installed package consists of. */
export function installedSize(folder) {
  const entries = readdirSync(folder, { recursive: true }).map(entry => statSync(join(folder, entry)));
  return entries.filter(entry => entry.isFile()).reduce((sum, { size }) => sum + size, 0);
}

/** The same for a checkout that has been built. */
export function unpackedSize(checkout) {
  const packed = execFileSync('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], {
    cwd: checkout,
    encoding: 'utf8',
  });
  return JSON.parse(packed)[0].unpackedSize;
}
