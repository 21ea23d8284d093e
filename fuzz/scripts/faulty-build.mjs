// Builds the ponyfill from a temporary copy of lib/ that has a fault in it.
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const CORE = ['webidl', 'queue', 'readable', 'writable', 'transform', 'piping', 'classes'];

const inRepository = path => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The file in lib/ that a fault goes into. Throws unless there is exactly one place for it. */
export function locate([name, pattern]) {
  const places = readdirSync(inRepository('lib'), { recursive: true })
    .filter(file => file.endsWith('.ts') && CORE.includes(file.split(/[\\/]/)[0]))
    .flatMap(file => {
      const pieces = readFileSync(inRepository(`lib/${file}`), 'utf8').split(pattern);
      return pieces.slice(1).map(() => file);
    });
  if (places.length === 1) return places[0];
  throw new Error(
    `The fault "${name}" needs exactly one ${JSON.stringify(pattern)} in lib/, and there are ${places.length}. ` +
      'Update its row in fuzz/scripts/faults.mjs.',
  );
}

/** Returns the path of a bundle made in `folder`. Without a fault it is the control, which must behave. */
export async function buildWithFault(folder, fault) {
  const lib = join(folder, 'lib');
  rmSync(lib, { recursive: true, force: true });
  cpSync(inRepository('lib'), lib, { recursive: true });
  // As in the published bundles. It is the fuzzer that has to notice, not an assert.
  writeFileSync(join(lib, 'webidl/assert.ts'), 'export function assert() {}');
  if (fault) {
    const [, pattern, replacement] = fault;
    const file = join(lib, locate(fault));
    writeFileSync(file, readFileSync(file, 'utf8').split(pattern).join(replacement));
  }
  const outfile = join(folder, 'ponyfill.mjs');
  await build({
    entryPoints: [join(lib, 'ponyfill.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    tsconfig: inRepository('tsconfig.json'),
    define: { __ES5__: 'false' },
    logLevel: 'silent',
  });
  return outfile;
}
