import { Buffer } from 'node:buffer';
import { writeSync } from 'node:fs';

/** Prints at once, so that a crash or an endless loop loses nothing, and through nothing that a test can patch. */
export function print(line: string): void {
  const bytes = Buffer.from(line + '\n');
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(1, bytes, written, bytes.length - written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    }
  }
}
