import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { root } from './helpers.mjs';

function errorsIn(files, environment) {
  const strictest = { strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true };
  const json = { ...strictest, target: 'es2022', module: 'nodenext', types: [], noEmit: true, ...environment };
  const { options, errors } = ts.convertCompilerOptionsFromJson(json, root);
  const paths = files.map(file => fileURLToPath(new URL(`types/${file}`, import.meta.url)));
  const program = ts.createProgram(paths, options);
  // The package's declarations are checked too, but not those of TypeScript or of other packages.
  const own = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('/node_modules/'));
  const found = own.flatMap(file => ts.getPreEmitDiagnostics(program, file));
  return ts.formatDiagnostics([...errors, ...found], ts.createCompilerHost(options));
}

describe('a strict TypeScript program', function () {
  this.timeout(180_000);
  const both = ['consumer.mts', 'host-consumer.mts'];
  const lib = ['es2022', 'esnext.disposable'];

  it("compiles with the DOM's types", () => {
    // Without the option, the DOM's streams and millrace's can stand in for each other, which changes what is inferred.
    for (const exactOptionalPropertyTypes of [true, false]) {
      assert.equal(errorsIn(both, { lib: [...lib, 'dom'], exactOptionalPropertyTypes }), '');
    }
  });

  it("compiles with Node's types", () => {
    assert.equal(
      errorsIn([...both, 'node-consumer.mts'], { lib, types: ['node'], typeRoots: ['node_modules/@types'] }),
      '',
    );
  });

  it("compiles with no host's types", () => assert.equal(errorsIn(['consumer.mts'], { lib: ['es2022'] }), ''));
});
