// Run with: node examples/file-system-writable/main.mjs

import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createWritable } from './file-system-writable.mjs';

const folder = await mkdtemp(join(tmpdir(), 'millrace-'));
const path = join(folder, 'note.txt');
const show = async moment => console.log(`${moment}: ${await readFile(path, 'utf8')}`);
await writeFile(path, 'the old text');

const edit = await createWritable(path, { keepExistingData: true });
await edit.seek(4);
await edit.write('new');
await edit.truncate(7);
await show('before close');
await edit.close();
await show('after close');

const mistake = await createWritable(path);
await mistake.write('oops');
await mistake.abort();
await show('after abort');

await rm(folder, { recursive: true });
