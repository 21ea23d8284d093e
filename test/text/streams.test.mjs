import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { ReadableStream, WritableStream } from 'millrace';
import * as text from 'millrace/text';
import { bytes, describeWithAndWithoutCodecs, through } from './support.mjs';

const { TextDecoderStream, TextEncoderStream } = text;
const BOM = [0xef, 0xbb, 0xbf];
const WRONG_TYPE = { name: 'TypeError', code: 'ERR_INVALID_ARG_TYPE' };

describe('millrace/text', () => {
  it('exports the two classes, the same ones to import and require', () => {
    assert.deepEqual(Object.keys(text), ['TextDecoderStream', 'TextEncoderStream']);
    assert.deepEqual({ ...createRequire(import.meta.url)('millrace/text') }, { ...text });
  });

  for (const [name, attributes] of Object.entries({
    TextEncoderStream: ['encoding', 'readable', 'writable'],
    TextDecoderStream: ['encoding', 'fatal', 'ignoreBOM', 'readable', 'writable'],
  })) {
    const Class = text[name];

    it(`${name} has its Web IDL shape`, () => {
      assert.deepEqual([Class.name, Class.length, `${new Class()}`], [name, 0, `[object ${name}]`]);
      assert.equal(Object.getPrototypeOf(Class.prototype), Object.prototype);
      assert.deepEqual(Object.getOwnPropertyNames(Class.prototype), ['constructor', ...attributes]);
      assert.deepEqual(Object.getOwnPropertyNames(new Class()), []);
      assert.throws(() => Class(), TypeError);
      const other = Class === TextEncoderStream ? new TextDecoderStream() : new TextEncoderStream();
      for (const key of attributes) {
        const { get, ...rest } = Object.getOwnPropertyDescriptor(Class.prototype, key);
        assert.deepEqual(rest, { set: undefined, enumerable: true, configurable: true });
        assert.equal(get.name, `get ${key}`);
        for (const wrong of [undefined, {}, other, Object.create(new Class())]) {
          assert.throws(() => get.call(wrong), { name: 'TypeError', message: new RegExp(name) });
        }
      }
    });

    it(`${name} and its subclasses have the ponyfill's streams for sides`, () => {
      const stream = new (class extends Class {})();
      assert.ok(stream.readable instanceof ReadableStream && stream.writable instanceof WritableStream);
      assert.equal(stream.readable, stream.readable);
    });

    it(`${name} shows its attributes in a console`, () => assert.match(inspect(new Class()), /encoding: 'utf-8'/));
  }
});

describeWithAndWithoutCodecs('TextEncoderStream', () => {
  const encode = chunks => through(new TextEncoderStream(), chunks);

  it('joins a surrogate pair across chunks, and emits no empty chunk', async () => {
    assert.deepEqual(await encode(['', 'a\ud83d', '', '\udc99']), [bytes(0x61), bytes(0xf0, 0x9f, 0x92, 0x99)]);
  });

  it('replaces a lone surrogate, also at the end', async () => {
    assert.deepEqual(await encode(['\udc99', '\ud83d']), [bytes(0xef, 0xbf, 0xbd), bytes(0xef, 0xbf, 0xbd)]);
  });

  it('converts a chunk to a string, which a symbol cannot be', async () => {
    assert.deepEqual(await encode([1, { toString: () => 'a', valueOf: () => 'b' }]), [bytes(0x31), bytes(0x61)]);
    await assert.rejects(encode([Symbol()]), TypeError);
  });

  it('gives each chunk a buffer of its own', async () => {
    const chunks = await encode([1, 1, 64, 65, 65, 5000].flatMap(length => ['a'.repeat(length), 'é'.repeat(length)]));
    assert.equal(new Set(chunks.map(chunk => chunk.buffer)).size, 12);
    for (const chunk of chunks) assert.equal(chunk.buffer.byteLength, chunk.length);
  });
});

describeWithAndWithoutCodecs('TextDecoderStream', () => {
  const decode = (chunks, options) => through(new TextDecoderStream(undefined, options), chunks);

  it('takes any buffer or view, of any realm', async () => {
    const { buffer } = bytes(0x61, 0x62, 0x63, 0x64);
    const shared = new SharedArrayBuffer(1);
    new Uint8Array(shared)[0] = 0x65;
    const foreign = runInNewContext('[Uint8Array.of(0x66), Uint8Array.of(0x67).buffer]');
    const chunks = [buffer, new DataView(buffer, 1, 1), new Uint16Array(buffer, 2), shared, ...foreign];
    assert.deepEqual(await decode(chunks), ['abcd', 'b', 'cd', 'e', 'f', 'g']);
  });

  it('takes a detached buffer or view for no bytes', async () => {
    const buffer = new ArrayBuffer(2);
    const detached = [buffer, new DataView(buffer, 1), new Uint8Array(buffer, 1)];
    structuredClone(buffer, { transfer: [buffer] });
    assert.deepEqual(await decode([bytes(0xc3), ...detached, bytes(0xa9)]), ['é']);
  });

  it('refuses anything else', async () => {
    for (const chunk of [undefined, null, 'a', 1, [97], { buffer: new ArrayBuffer(1) }]) {
      await assert.rejects(decode([chunk]), WRONG_TYPE);
    }
  });

  it('drops one byte order mark, at the start only, unless told to ignore it', async () => {
    const chunks = [bytes(0xef), bytes(0xbb, 0xbf), bytes(...BOM, 0x61), bytes(...BOM, 0x62)];
    assert.deepEqual(await decode(chunks), ['\ufeffa', '\ufeffb']);
    assert.deepEqual(await decode(chunks, { ignoreBOM: true }), ['\ufeff', '\ufeffa', '\ufeffb']);
    assert.deepEqual(await decode([bytes(0x61), bytes(...BOM, 0x62)]), ['a', '\ufeffb']);
  });

  it('replaces bad bytes in the chunk that shows them to be bad', async () => {
    const chunks = [bytes(0xe0, 0x80), bytes(0xf0, 0x9f), bytes(0x61), bytes(0xe2, 0x82)];
    assert.deepEqual(await decode(chunks), ['\ufffd\ufffd', '\ufffda', '\ufffd']);
  });

  it('with fatal, errors on bad bytes and on an unfinished character', async () => {
    for (const chunk of [bytes(0xff), bytes(0xc3, 0x61), bytes(0xc3)]) {
      await assert.rejects(decode([chunk], { fatal: true }), TypeError);
    }
  });

  it('decodes a chunk of megabytes', async () => {
    const long = 'aé€💙'.repeat(200_000);
    assert.ok((await decode([Buffer.from(long)])).join() === long);
  });

  it('knows every label of UTF-8', () => {
    const labels = ['unicode-1-1-utf-8', 'unicode11utf8', 'unicode20utf8', 'utf-8', 'utf8', 'x-unicode20utf8'];
    for (const label of labels) {
      assert.equal(new TextDecoderStream(`\t\n\f\r ${label.toUpperCase()} `).encoding, 'utf-8');
    }
    for (const label of ['', null, 'utf-88', 'utf-8\v', '\xa0utf-8', 'replacement']) {
      assert.throws(() => new TextDecoderStream(label), RangeError);
    }
  });

  it('converts its arguments once each, in order', () => {
    const seen = [];
    const label = { toString: () => seen.push('label') && 'utf8' };
    const stream = new TextDecoderStream(label, new Proxy({}, { get: (_, key) => seen.push(key) }));
    assert.deepEqual([seen, stream.fatal, stream.ignoreBOM], [['label', 'fatal', 'ignoreBOM'], true, true]);
    assert.equal(new TextDecoderStream(undefined, null).fatal, false);
    assert.throws(() => new TextDecoderStream('utf-8', 1), WRONG_TYPE);
  });
});
