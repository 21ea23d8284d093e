// Bundles src/ into dist/, leaving fast-check as an import. Types are checked by the typecheck script, not here.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';

/** The JavaScript text of each declaration in src/helpers.ts, so that printed scripts run what the interpreter runs. */
function helperSources() {
  const { outputText } = ts.transpileModule(readFileSync(new URL('../src/helpers.ts', import.meta.url), 'utf8'), {
    compilerOptions: { target: 'ES2022', removeComments: true },
  });
  const { statements } = ts.createSourceFile('helpers.js', outputText, ts.ScriptTarget.Latest, true);
  const nameOf = statement => (statement.name ?? statement.declarationList.declarations[0].name).text;
  const compact = text =>
    text
      .replace(/^export /, '')
      .replace(/\)\n +/g, ') ')
      .replaceAll('    ', '  ');
  const declarations = statements.filter(statement => !ts.isImportDeclaration(statement));
  return Object.fromEntries(declarations.map(statement => [nameOf(statement), compact(statement.getText())]));
}

const common = {
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  outdir: 'dist',
  outExtension: { '.js': '.mjs' },
  bundle: true,
  // Its "paths" are for types alone.
  tsconfigRaw: {},
  format: 'esm',
  target: 'es2022',
  define: { HELPER_SOURCES: JSON.stringify(helperSources()) },
};

await build({
  ...common,
  entryPoints: {
    fuzz: 'src/index.ts',
    host: 'src/node/host.ts',
    cli: 'src/node/cli.ts',
    'hosts-cli': 'src/hosts/cli.ts',
    'hosts-node': 'src/hosts/guest/node.ts',
  },
  packages: 'external',
});
// A page or a worker cannot import packages.
await build({
  ...common,
  entryPoints: { 'hosts-page': 'src/hosts/guest/page.ts', 'hosts-workerd': 'src/hosts/guest/workerd.ts' },
});
