import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function sourcesIn(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter(file => file.endsWith('.ts'));
  assert.ok(files.length > 20);
  return files.map(file => join(ROOT, folder, file)).map(path => ({ path, text: readFileSync(path, 'utf8') }));
}

/** What a folder imports from outside itself, types included. */
function outsideImports(folder) {
  const specifiers = sourcesIn(folder).flatMap(({ path, text }) => {
    const isInside = name => name.startsWith('.') && resolve(dirname(path), name).startsWith(join(ROOT, folder, sep));
    return ts
      .preProcessFile(text, true, true)
      .importedFiles.map(file => file.fileName)
      .filter(name => !isInside(name));
  });
  return [...new Set(specifiers)];
}

/** Every run of five lines, leaving out comments, blank lines and lone brackets. */
function passagesIn(folder) {
  return sourcesIn(folder).flatMap(({ text }) => {
    const lines = text
      .split('\n')
      .map(line => line.trim())
      .filter(line => /\w/.test(line) && !/^(\/[/*]|\*)/.test(line));
    return lines.slice(4).map((_, index) => lines.slice(index, index + 5).join('\n'));
  });
}

/** Packs a copy without scripts, so that `prepare` cannot rebuild dist/ under the other tests. */
function packedPaths() {
  const cwd = mkdtempSync(join(tmpdir(), 'millrace-pack-'));
  try {
    cpSync(ROOT, cwd, { recursive: true, filter: path => !['node_modules', '.git'].includes(basename(path)) });
    const manifest = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'));
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    const output = execFileSync('npm', ['pack', '--dry-run', '--json', '--offline'], { cwd, stdio: 'pipe' });
    return JSON.parse(output)[0].files.map(({ path }) => path);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

describe('The reference implementation stands apart', function () {
  this.timeout(300_000);

  it("imports only itself and the Standard's IDL", () => {
    assert.deepEqual(outsideImports('reference-impl/src'), ['streams-idl']);
  });

  it('is not imported by lib/', () => {
    assert.deepEqual(
      outsideImports('lib').filter(name => name.includes('reference')),
      [],
    );
  });

  it('has no five lines in a row in common with lib/', () => {
    const inLib = new Set(passagesIn('lib'));
    assert.deepEqual(
      passagesIn('reference-impl/src').filter(passage => inLib.has(passage)),
      [],
    );
  });

  it("is not in the polyfill's tarball, as a file or inside a bundle", () => {
    const paths = packedPaths();
    assert.ok(paths.includes('dist/ponyfill.mjs'));
    assert.deepEqual(
      paths.filter(path => /^(reference-impl|fuzz)\//.test(path)),
      [],
    );

    const hasReferenceInIt = path =>
      readFileSync(join(ROOT, path), 'utf8').includes('An assertion of the Streams Standard');
    assert.ok(hasReferenceInIt('reference-impl/dist/reference.mjs'));
    assert.deepEqual(paths.filter(hasReferenceInIt), []);
  });
});
