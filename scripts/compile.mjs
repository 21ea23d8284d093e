// Compiles lib/ into build/lib as tsc would, with two rewrites of the core that make it faster but harder to read.

import { rmSync } from 'node:fs';
import ts from 'typescript';
import { constantDeclarations } from './transformers/constant-declarations.mjs';
import { explicitConditions } from './transformers/explicit-conditions.mjs';

const RECORDS = ['queue', 'readable', 'writable', 'transform', 'piping'];
const CORE = [...RECORDS, 'webidl', 'classes'];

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

program.emit(undefined, undefined, undefined, false, {
  before: [onlyIn(RECORDS, explicitConditions(program.getTypeChecker()))],
  after: [onlyIn(CORE, constantDeclarations)],
});
