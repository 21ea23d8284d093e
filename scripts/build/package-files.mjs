// Writes the published files that rollup does not: the script tags' types, the forwarders, and a folder for each subpath,
// through which tools that ignore package.json's `exports` (older Metro, webpack 4, TypeScript's node10) find it.

import { appendFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { forwarders } from './forwarders.mjs';

// By name, because attw takes the classes of an `export type *` for values.
const ponyfillExports = readFileSync('dist/ponyfill.d.ts', 'utf8').match(/(?<=^export (type )?\{ ).*(?= \};$)/gm);

const ITERATION_TYPES = `import type { ReadableStreamAsyncIterator, ReadableStreamIteratorOptions } from './ponyfill.js';

declare global {
  interface ReadableStream<R = any> {
    values(options?: ReadableStreamIteratorOptions): ReadableStreamAsyncIterator<R>;
    [Symbol.asyncIterator](options?: ReadableStreamIteratorOptions): ReadableStreamAsyncIterator<R>;
  }
}
`;

const FROM_TYPES = `import type { ReadableStreamLike } from './ponyfill.js';

/** The global class with \`from()\`, to cast to. TypeScript's own type for it has no name, so nothing can be added there. */
export type ReadableStreamWithFrom = typeof ReadableStream & {
  from<R>(values: (Iterable<R> & object) | AsyncIterable<R> | ReadableStreamLike<R>): ReadableStream<Awaited<R>>;
};
`;

const POLYFILL_TYPES = `import './polyfill.iteration.js';

export type { ReadableStreamWithFrom } from './polyfill.from.js';
export type { ${ponyfillExports.join(', ')} } from './ponyfill.js';
`;

function writeStub(folder, conditions) {
  const { default: main, module, types } = conditions.require ?? conditions;
  const fromFolder = file => file && posix.relative(folder, file);
  const stub = { main: fromFolder(main), module: fromFolder(module), types: fromFolder(types) };
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/package.json`, `${JSON.stringify(stub, null, 2)}\n`);
}

const { exports, files } = JSON.parse(readFileSync('package.json', 'utf8'));

writeFileSync('dist/polyfill.d.ts', POLYFILL_TYPES);
writeFileSync('dist/polyfill.iteration.d.ts', ITERATION_TYPES);
writeFileSync('dist/polyfill.from.d.ts', FROM_TYPES);
writeFileSync('dist/polyfill.transfer.d.ts', 'export {};\n');
appendFileSync('dist/polyfill.load.d.ts', `import './polyfill.iteration.js';\n`);
for (const [name, text] of forwarders()) writeFileSync(`dist/${name}`, text);
for (const name of readdirSync('dist')) if (name.endsWith('.map')) appendFileSync(`dist/${name}`, '\n');

for (const [subpath, conditions] of Object.entries(exports)) {
  if (subpath === '.' || typeof conditions === 'string') continue;
  const [, topFolder] = subpath.split('/');
  if (!files.includes(`/${topFolder}`)) {
    throw new Error(
      `${subpath} would not be published. Add "/${topFolder}" to package.json's files and to .gitignore.`,
    );
  }
  writeStub(subpath, conditions);
}
