import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { FIXTURES, MODULES, ROOT, installedProject } from './support/project.mjs';
import { compile, describeWith } from './support/tools.mjs';

const SHARED_TYPES = [
  'ReadableStream<string>',
  'ReadableStream<Uint8Array>',
  'WritableStream<string>',
  'TransformStream<string, number>',
  'ReadableWritablePair<string, number>',
  'ReadableStreamDefaultReader<string>',
  'ReadableStreamBYOBReader',
  'WritableStreamDefaultWriter<string>',
  'ReadableStreamDefaultController<string>',
  'TransformStreamDefaultController<string>',
  'QueuingStrategy<string>',
  'StreamPipeOptions',
];

/** A module that assigns each type to its namesake under `prefix`, and back. */
function assignments(prefix, header = '') {
  const lines = SHARED_TYPES.flatMap(type => [
    `(value: ours.${type}): ${prefix}${type} => value;`,
    `(value: ${prefix}${type}): ours.${type} => value;`,
  ]);
  return [header, "import type * as ours from 'millrace';", ...lines].join('\n');
}

// The loader changes the globals, and so declares what it adds. test/features checks its types.
const everyModule = MODULES.filter(({ subpath }) => subpath !== '/polyfill/load')
  .map(({ subpath }, index) => `export * as m${index} from 'millrace${subpath}';`)
  .join('\n');

const GENERATED = {
  'modules.mts': everyModule,
  'modules.cts': everyModule,
  'assign-global.mts': assignments(''),
  'assign-node.mts': assignments('web.', "import type * as web from 'node:stream/web';"),
  'wrong.mts': "import { ReadableStream } from 'millrace';\nnew ReadableStream<string>().locked = true;",
};

const EVERYWHERE = ['usage.mts', 'modules.mts', 'modules.cts'];
const DOM = ['dom', 'dom.asynciterable'];

const SETTINGS = {
  'compile with no DOM lib, and declare no globals': [['no-globals.mts'], { lib: ['es2018'] }],
  "are assignable to and from lib.dom's": [['dom.mts', 'assign-global.mts'], { lib: ['es2022', ...DOM] }],
  "are assignable to and from lib.dom's under esnext, in a bundler": [
    ['dom.mts', 'assign-global.mts'],
    { lib: ['esnext', ...DOM], module: 'preserve' },
  ],
  "work with lib.dom's when that has no async iteration": [['dom.mts'], { lib: ['es2022', 'dom'] }],
  "are assignable to and from node:stream/web's": [
    ['node.mts', 'node-current.mts', 'assign-node.mts'],
    { lib: ['esnext'], types: ['node'] },
  ],
  "are assignable to and from those of Node 20's types": [
    ['node.mts', 'assign-node.mts', 'polyfill.mts'],
    { lib: ['es2022'], types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] },
  ],
  'are assignable to and from both when both are loaded': [
    ['dom.mts', 'assign-global.mts', 'node.mts', 'assign-node.mts'],
    { lib: ['esnext', ...DOM], types: ['node'] },
  ],
  "of the script tag make lib.dom's streams iterable": [
    ['polyfill.mts', 'assign-global.mts'],
    { lib: ['es2022', 'dom'] },
  ],
  "of the script tag agree with lib.dom's own iteration": [['polyfill.mts'], { lib: ['esnext', ...DOM] }],
  "of the script tag agree with Node's globals": [['polyfill.mts'], { lib: ['esnext'], types: ['node'] }],
};

for (const version of [5, 6, 7]) {
  const compiler = `typescript${version}`;

  describeWith([compiler, '@types/node'], `In TypeScript ${version}, the types`, () => {
    let project;
    before(async () => {
      project = await installedProject({ files: GENERATED });
      cpSync(join(FIXTURES, 'types'), project, { recursive: true });
    });

    for (const [title, [files, options]] of Object.entries(SETTINGS)) {
      it(title, () => compile(project, compiler, [...EVERYWHERE, ...files], options));
    }

    it('reject a wrong program', async () => {
      await assert.rejects(compile(project, compiler, ['wrong.mts'], { lib: ['es2018'] }), /TS2540.*'locked'/);
    });
  });
}
