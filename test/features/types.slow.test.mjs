import { installedProject, writeFiles } from '../consumers/support/project.mjs';
import { compile, describeWith } from '../consumers/support/tools.mjs';

const ITERATES = `
  for await (const word of new ReadableStream<string>().values({ preventCancel: true })) word.toUpperCase();`;

/** Each is compiled alone, since what one adds to the globals would serve the next. */
const PROGRAMS = {
  iteration: `import 'millrace/polyfill/iteration'; ${ITERATES}`,
  load: `
    import { loadPolyfill } from 'millrace/polyfill/load';
    await loadPolyfill({ transfer: true });
    // @ts-expect-error: there is no such option.
    await loadPolyfill({ everything: true });
    ${ITERATES}`,
  from: `
    import 'millrace/polyfill/from';
    import 'millrace/polyfill/transfer';
    import type { ReadableStreamWithFrom } from 'millrace/polyfill/from';
    const { from } = ReadableStream as ReadableStreamWithFrom;
    const numbers: ReadableStream<number> = from([1, Promise.resolve(2)]);
    new Response(from([new Uint8Array(1)]));
    // @ts-expect-error: a string is refused.
    from('text');
    // @ts-expect-error: the chunks are numbers.
    const words: ReadableStream<string> = from(numbers);`,
};

describeWith(['typescript5'], "The features' types", () => {
  let project;
  before(async () => (project = await installedProject()));

  for (const [name, source] of Object.entries(PROGRAMS)) {
    it(`millrace/polyfill/${name} serves a strict program whose library has no iteration of streams`, async () => {
      writeFiles(project, { 'main.mts': source });
      await compile(project, 'typescript5', ['main.mts'], { lib: ['es2022', 'dom'] });
    });
  }
});
