import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { lines, pipe, toArray } from 'millrace/extensions';
import { pushSource, settle, watch, withGlobals } from './helpers.mjs';

const seed = Number(process.env.MILLRACE_SEED ?? 1);
const encode = text => new TextEncoder().encode(text);

/** Whole characters, byte order marks and line endings, and bytes that are wrong wherever they stand. */
const unit = fc.oneof(
  fc.constantFrom('a', '\r', '\n', '\r\n', 'é', '€', '😀', '\ufeff').map(text => [...encode(text)]),
  fc.constantFrom([0x80], [0xc3], [0xe2, 0x82], [0xf0, 0x9f], [0xed, 0xa0], [0xff]),
);
const cutBytes = fc
  .tuple(fc.array(unit, { maxLength: 12 }), fc.array(fc.nat(4), { maxLength: 12 }))
  .map(([units, lengths]) => {
    const bytes = units.flat();
    return [...lengths, Infinity].map(length => Uint8Array.from(bytes.splice(0, length)));
  });

describe('lines(), given bytes', () => {
  class CarelessDecoder {
    decode = bytes => Buffer.from(bytes ?? []).toString();
  }
  const hosts = {
    "the host's TextDecoder": {},
    'no TextDecoder': { TextDecoder: undefined },
    'a TextDecoder that cannot stream': { TextDecoder: CarelessDecoder },
  };
  for (const [title, host] of Object.entries(hosts)) {
    it(`gives the lines of the decoded text wherever they are cut, with ${title}`, () => {
      const check = async (chunks, loneCR) => {
        const model = new TextDecoder().decode(Buffer.concat(chunks)).split(loneCR ? /\r\n|\r|\n/ : /\r?\n/);
        if (!model.at(-1)) model.pop();
        assert.deepEqual(await withGlobals(host, () => toArray(pipe(chunks, lines({ loneCR })))), model);
      };
      return fc.assert(fc.asyncProperty(cutBytes, fc.boolean(), check), { seed, numRuns: 1000 });
    }).timeout(60_000);
  }

  it('decodes a huge chunk whole, wherever its pieces end', async () => {
    const rows = Array.from({ length: 30_000 }, (_, index) => `${index} ${index > 15_000 ? '€😀' : 'plain'}`);
    assert.deepEqual(await toArray(pipe([encode(rows.join('\r\n'))], lines())), rows);
  });

  it('takes buffers, any view, those of another realm, and strings among them', async () => {
    const bytes = encode('.a\n.');
    const chunks = [new DataView(bytes.buffer, 1, 2), encode('b\n').buffer, runInNewContext('Uint8Array.of(99, 0xc3)')];
    assert.deepEqual(await toArray(pipe([...chunks, 'd'], lines())), ['a', 'b', 'c\ufffdd']);
  });
});

describe('lines({ loneCR: true })', () => {
  it('emits a line at its CR, without waiting to see whether an LF follows', async () => {
    const { stream, controller } = pushSource(ReadableStream);
    const output = watch(lines({ loneCR: true })(stream));
    controller.enqueue('data\r\r');
    await settle();
    assert.deepEqual(output.chunks, ['data', '']);
    for (const text of ['', '\n', '\n']) controller.enqueue(text);
    controller.close();
    assert.deepEqual((await output.done).chunks, ['data', '', '']);
  });
});
