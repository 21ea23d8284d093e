// zip.js compresses forty files of about 2 kB into an archive, and extracts them again.

import {
  TextReader,
  TextWriter,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
  configure,
} from '@zip.js/zip.js';
import { range, sentence } from '../data.mjs';

// A worker would not have the contender's script.
configure({ useWebWorkers: false });

const files = range(40).map(index => [`notes/${index}.txt`, sentence(index, 400)]);

async function compress() {
  const writer = new ZipWriter(new Uint8ArrayWriter());
  for (const [name, text] of files) await writer.add(name, new TextReader(text));
  return writer.close();
}

async function extract(archive) {
  const reader = new ZipReader(new Uint8ArrayReader(archive));
  const extracted = [];
  for (const entry of await reader.getEntries())
    extracted.push([entry.filename, await entry.getData(new TextWriter())]);
  await reader.close();
  return extracted;
}

export const prepare = () => ({ run: async () => extract(await compress()), expected: files });
