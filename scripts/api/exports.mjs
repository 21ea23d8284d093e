// Reads the published declarations with TypeDoc, so that the reference says what an editor's tooltip says.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Application } from 'typedoc';

const fromRoot = path => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const manifest = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));

/** The import specifiers of each declaration file. The script tags export nothing of their own, and are left out. */
function specifiersByFile() {
  const byFile = new Map();
  for (const [subpath, { require }] of Object.entries(manifest.exports)) {
    if (!require) continue;
    const file = fromRoot(require.types);
    byFile.set(file, [...(byFile.get(file) ?? []), manifest.name + subpath.slice(1)]);
  }
  return byFile;
}

/** Each module as `{ specifiers, exports }`, whose exports are TypeDoc's reflections. */
export async function readModules(byFile = specifiersByFile()) {
  const options = {
    entryPoints: [...byFile.keys()],
    alwaysCreateEntryPointModule: true,
    compilerOptions: { strict: true, module: 'nodenext', lib: ['esnext', 'dom'], types: [], skipLibCheck: true },
    excludePrivate: true,
    disableGit: true,
    sourceLinkTemplate: '{path}',
    readme: 'none',
    sort: ['source-order'],
    logLevel: 'Error',
  };
  const project = await (await Application.bootstrap(options, [])).convert();
  if (!project) throw new Error('TypeDoc could not read the declarations in dist/. Run "npm run build" first.');
  return [...byFile].map(([file, specifiers]) => {
    const { children } = project.children.find(({ sources }) => sources[0].fullFileName === file);
    return { specifiers, exports: children.toSorted((a, b) => a.name.localeCompare(b.name, 'en')) };
  });
}
