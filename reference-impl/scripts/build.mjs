// Bundles src/ into one ES module that any engine can load. Types are checked by the typecheck script, not here.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { parse } from 'webidl2';

/** Serves the Standard's published IDL, parsed, as the module "streams-idl". src/webidl/ makes the classes from it. */
const streamsIdl = {
  name: 'streams-idl',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^streams-idl$/ }, ({ path }) => ({ path, namespace: 'generated' }));
    onLoad({ filter: /./, namespace: 'generated' }, () => {
      const idl = readFileSync(createRequire(import.meta.url).resolve('@webref/idl/streams.idl'), 'utf8');
      return { contents: `export default ${JSON.stringify(parse(idl))};` };
    });
  },
};

await build({
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  entryPoints: ['src/index.ts'],
  outfile: 'dist/reference.mjs',
  bundle: true,
  format: 'esm',
  target: 'es2022',
  plugins: [streamsIdl],
});
