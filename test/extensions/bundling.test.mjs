import assert from 'node:assert/strict';
import { build } from 'esbuild';
import * as extensions from 'millrace/extensions';
import { root, runModule } from './helpers.mjs';

/** The minified bundle of a program, and the files of dist/ that put something into it. */
async function bundle(contents, platform = 'browser') {
  const options = { bundle: true, minify: true, write: false, metafile: true, format: 'esm', absWorkingDir: root };
  const { outputFiles, metafile } = await build({ ...options, platform, stdin: { contents, resolveDir: root } });
  const files = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([path, { bytesInOutput }]) => path.startsWith('dist/') && bytesInOutput)
    .map(([path]) => path);
  return { code: outputFiles[0].text, files: files.sort() };
}

const exporting = name => `export { ${name} } from 'millrace/extensions';`;

describe('a bundle', function () {
  this.timeout(60_000);

  for (const platform of ['browser', 'node']) {
    it(`of schedule alone, for ${platform}, has neither the core nor the other extensions`, async () => {
      const { code, files } = await bundle(exporting('schedule'), platform);
      assert.deepEqual(files, ['dist/extensions.mjs']);
      assert.doesNotMatch(code, /BufferedWriter|broadcast|nothing is reading it|leading or trailing/);
    });
  }

  it('has the core for from(), and for no other extension', async () => {
    for (const name of Object.keys(extensions)) {
      const { files } = await bundle(exporting(name));
      assert.deepEqual(files, ['dist/extensions.mjs', ...(name === 'from' ? ['dist/ponyfill.mjs'] : [])], name);
    }
  });

  it('of one scheduler has no other', async () => {
    const { code, files } = await bundle("export { IdleScheduler } from 'millrace/schedulers';");
    assert.deepEqual(files, ['dist/schedulers.mjs']);
    assert.doesNotMatch(code, /requestAnimationFrame|budget|user-blocking|VirtualScheduler/);
  });

  it("without the core makes a response's body of an iterable", async () => {
    const { code, files } = await bundle(`
      import { lines, map, pipe } from 'millrace/extensions';
      const encode = text => new TextEncoder().encode(text);
      console.log(await new Response(pipe([encode('a\\nb')], lines(), map(encode))).text());`);
    assert.deepEqual([files, await runModule(code)], [['dist/extensions.mjs'], 'ab\n']);
  });

  it('without the core schedules a native stream', async () => {
    const { code } = await bundle(`
      import { schedule } from 'millrace/extensions';
      import { TimeSliceScheduler } from 'millrace/schedulers';
      console.log(await new Response(schedule(new TimeSliceScheduler())(new Response('text').body)).text());`);
    assert.equal(await runModule(code), 'text\n');
  });
});

describe('loading the extensions', function () {
  this.timeout(60_000);

  it('adds nothing to the global object or to any prototype', async () => {
    const printed = await runModule(`
      import * as native from 'node:stream/web';
      import * as millrace from 'millrace';
      const classes = [...Object.values(native), ...Object.values(millrace)].filter(value => value.prototype);
      const keys = () => [globalThis, Symbol, ...classes.map(({ prototype }) => prototype)].flatMap(Reflect.ownKeys);
      const before = keys().length;
      const [{ acquireReader, broadcast }] = await Promise.all(
        ['extensions', 'schedulers', 'platform'].map(name => import('millrace/' + name)),
      );
      for (const { ReadableStream } of [native, millrace]) acquireReader(broadcast(new ReadableStream())[0]);
      console.log(keys().length - before);`);
    assert.equal(printed, '0\n');
  });
});
