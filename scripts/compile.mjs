// Compiles lib/ into build/lib as tsc would, with rewrites that make it faster or smaller but harder to read.

import { rmSync } from 'node:fs';
import ts from 'typescript';
import { internalNames } from './internal-names.mjs';
import { constantDeclarations } from './transformers/constant-declarations.mjs';
import { explicitConditions } from './transformers/explicit-conditions.mjs';
import { plainDestructuring } from './transformers/plain-destructuring.mjs';
import { plainOptionals } from './transformers/plain-optionals.mjs';
import { truthyOptionals } from './transformers/truthy-optionals.mjs';

const RECORDS = ['queue', 'readable', 'writable', 'transform', 'piping'];
const AROUND_RECORDS = ['webidl', 'classes', 'install', 'text'];

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const program = ts.createProgram(fileNames, options);

const diagnostics = ts.getPreEmitDiagnostics(program);
if (diagnostics.length) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exit(1);
}

// What an earlier build left, such as the debug build's maps, must not be packed.
for (const folder of [options.outDir, 'dist']) rmSync(folder, { recursive: true, force: true });

const onlyIn = (folders, transformer) => context => file =>
  folders.some(folder => file.fileName.startsWith(`${options.rootDir}/${folder}/`)) ? transformer(context)(file) : file;

const checker = program.getTypeChecker();
const { fields } = internalNames();

program.emit(undefined, undefined, undefined, false, {
  before: [
    onlyIn(RECORDS, explicitConditions(checker)),
    onlyIn(RECORDS, plainOptionals(checker, fields)),
    onlyIn(AROUND_RECORDS, truthyOptionals(checker, fields)),
  ],
  after: [plainDestructuring, constantDeclarations].map(rewrite => onlyIn([...RECORDS, ...AROUND_RECORDS], rewrite)),
});
