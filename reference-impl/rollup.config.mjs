import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import typescript from '@rollup/plugin-typescript';
import { parse } from 'webidl2';

const IDL_MODULE = 'streams-idl';

/** Serves the Standard's published IDL, parsed, as a module. src/webidl/ makes the classes from it. */
const streamsIdl = {
  name: IDL_MODULE,
  resolveId: id => (id === IDL_MODULE ? `\0${IDL_MODULE}` : null),
  load(id) {
    if (id !== `\0${IDL_MODULE}`) return null;
    const text = readFileSync(createRequire(import.meta.url).resolve('@webref/idl/streams.idl'), 'utf8');
    return `export default ${JSON.stringify(parse(text))};`;
  },
};

export default {
  input: 'src/index.ts',
  output: { file: 'dist/reference.mjs', format: 'es' },
  plugins: [streamsIdl, typescript({ noEmitOnError: true })],
  // The Standard's operations call each other in cycles, though never while loading.
  onwarn(warning, warn) {
    if (warning.code !== 'CIRCULAR_DEPENDENCY') warn(warning);
  },
};
