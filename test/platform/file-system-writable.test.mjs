import assert from 'node:assert/strict';
import fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WritableStream } from 'millrace';
import { pipeTo } from 'millrace/platform';
import { createWritable } from '../../examples/file-system-writable/file-system-writable.mjs';
import { runModule } from '../extensions/helpers.mjs';

describe('the FileSystemWritableFileStream example', function () {
  this.timeout(60_000);
  let folder, path;
  beforeEach(async () => {
    folder = await fs.mkdtemp(join(tmpdir(), 'millrace-'));
    path = join(folder, 'file');
    await fs.writeFile(path, 'original');
  });
  afterEach(() => fs.rm(folder, { recursive: true }));

  const contents = () => fs.readFile(path, 'utf8');
  const assertOnly = async text => assert.deepEqual([await contents(), await fs.readdir(folder)], [text, ['file']]);

  it('replaces the file only on close', async () => {
    const stream = await createWritable(path);
    assert.ok(stream instanceof WritableStream);
    const chunks = ['é', Uint8Array.of(97, 98).subarray(1), Uint8Array.of(99).buffer, new Blob(['d']), 5];
    await Promise.all(chunks.map(chunk => stream.write(chunk)));
    assert.deepEqual([await contents(), stream.locked], ['original', false]);
    await stream.close();
    await assertOnly('ébcd5');
  });

  it('seeks, truncates and fills gaps with zeros', async () => {
    const stream = await createWritable(path, { keepExistingData: true });
    await stream.seek(7);
    await stream.truncate(4);
    await stream.write('A');
    await stream.write({ type: 'write', position: 7, data: 'B' });
    await stream.write({ type: 'write', position: 9, data: '' });
    await stream.write({ type: 'seek', position: 0 });
    await stream.write('O');
    await stream.close();
    await assertOnly('OrigA\0\0B\0');
  });

  it('leaves the file untouched on abort, and after a bad write', async () => {
    const aborted = await createWritable(path);
    await aborted.write('lost');
    await aborted.abort();
    await assertOnly('original');
    for (const chunk of [
      null,
      undefined,
      {},
      { type: 'write' },
      { type: 'seek', position: -1 },
      { type: 'truncate' },
    ]) {
      const stream = await createWritable(path);
      await assert.rejects(stream.write(chunk), TypeError);
      await assert.rejects(stream.close(), TypeError);
      await assertOnly('original');
    }
  });

  it('creates a missing file only on close, and refuses a folder', async () => {
    await fs.rm(path);
    const stream = await createWritable(path, { keepExistingData: true });
    await assert.rejects(contents(), { code: 'ENOENT' });
    await pipeTo(new Response('piped').body, stream);
    await assertOnly('piped');
    await assert.rejects(createWritable(folder), /not a file/);
  });

  it("writes through a link, and keeps the file's mode", async () => {
    await fs.chmod(path, 0o660);
    const { mode } = await fs.stat(path);
    await fs.symlink(path, `${path}.link`);
    const stream = await createWritable(`${path}.link`);
    await stream.write('linked');
    await stream.close();
    assert.deepEqual([await contents(), (await fs.stat(path)).mode], ['linked', mode]);
  });

  it('rejects a write while it is locked', async () => {
    const stream = await createWritable(path);
    const writer = stream.getWriter();
    await assert.rejects(stream.write('x'), /locked/);
    await writer.abort();
  });

  it('runs its demonstration', async () => {
    const printed = await runModule("import './examples/file-system-writable/main.mjs'");
    assert.equal(printed, 'before close: the old text\nafter close: the new\nafter abort: the new\n');
  });
});
