import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { TextDecoderStream, TextEncoderStream } from 'millrace/text';
import { HOST_CODECS, NO_CODECS, bytes, describeWith, through } from './support.mjs';

const { TextDecoder: HostDecoder } = HOST_CODECS;

describeWith(HOST_CODECS, "The host's TextDecoder", () => {
  it('decodes other encodings, whose characters may end in a byte that looks like ASCII', async () => {
    const chunks = [bytes(0xff, 0xfe, 0x61), bytes(0x00, 0x62), bytes(0x00)];
    assert.deepEqual(await through(new TextDecoderStream('utf-16'), chunks), ['a', 'b']);
  });

  it('keeps U+FEFF in an encoding that has no byte order mark', async () => {
    assert.deepEqual(await through(new TextDecoderStream('gb18030'), [bytes(0x84, 0x31, 0x95, 0x33)]), ['\ufeff']);
  });

  it('has its errors passed on with their codes', async () => {
    assert.throws(() => new TextDecoderStream('runes'), { name: 'RangeError', code: 'ERR_ENCODING_NOT_SUPPORTED' });
    for (const chunk of [bytes(0xff), bytes(0xff, 0x61), bytes(0xc3)]) {
      const decoding = through(new TextDecoderStream('utf-8', { fatal: true }), [chunk]);
      await assert.rejects(decoding, { name: 'TypeError', code: 'ERR_ENCODING_INVALID_ENCODED_DATA' });
    }
  });
});

/** A TextDecoder that passes its options, and those of decode(), through `change`. */
const decoderThat = change =>
  class extends HostDecoder {
    constructor(label, options = {}) {
      super(label, change(options));
    }

    decode(input, options = {}) {
      return super.decode(input, change(options));
    }
  };

const ignoring = option => options => ({ ...options, [option]: false });
const refusing = option => options => (options[option] ? assert.fail(`${option} is not supported`) : options);

/** A TextEncoder whose encode() is the given function. */
const encoderThat = encode =>
  class {
    encode = encode;
  };

describeWith(NO_CODECS, 'A codec shim', () => {
  it('is used from when it loads, and until then another label is refused clearly', () => {
    assert.throws(() => new TextDecoderStream('latin2'), { name: 'RangeError', message: /UTF-8.*TextDecoder.*latin2/ });
    globalThis.TextDecoder = HostDecoder;
    assert.equal(new TextDecoderStream('latin2').encoding, 'iso-8859-2');
  });

  for (const [fault, change] of Object.entries({ ignoring, refusing })) {
    for (const option of ['stream', 'fatal', 'ignoreBOM']) {
      it(`is passed over for ${fault} ${option}`, async () => {
        globalThis.TextDecoder = decoderThat(change(option));
        const chunks = [bytes(0xef, 0xbb, 0xbf, 0xc3), bytes(0xa9)];
        assert.deepEqual(await through(new TextDecoderStream('utf-8', { ignoreBOM: true }), chunks), ['\ufeff', 'é']);
        await assert.rejects(through(new TextDecoderStream('utf-8', { fatal: true }), [bytes(0xff)]), /valid UTF-8/);
      });
    }
  }

  const LONG = 'é'.repeat(100);
  const ForeignBytes = runInNewContext('Uint8Array');

  for (const [source, encode] of Object.entries({
    'another realm': text => new ForeignBytes(Buffer.from(text)),
    "Node's Buffer pool": text => Buffer.from(text),
    'a larger buffer': text => Uint8Array.from(Buffer.from(`${text}.`)).subarray(0, -1),
  })) {
    it(`has its bytes copied out of ${source}`, async () => {
      const encoded = [];
      globalThis.TextEncoder = encoderThat(text => encoded.push(text) && encode(text));
      const [chunk] = await through(new TextEncoderStream(), [LONG]);
      assert.ok(encoded.includes(LONG));
      assert.deepEqual(chunk, Uint8Array.from(Buffer.from(LONG)));
      assert.equal(chunk.buffer.byteLength, 200);
    });
  }

  it('is passed over for mistreating a lone surrogate', async () => {
    globalThis.TextEncoder = encoderThat(text => Buffer.from(text.replace(/\p{Surrogate}/gu, '')));
    const [chunk] = await through(new TextEncoderStream(), [`\ud800${LONG}`]);
    assert.deepEqual(chunk, Uint8Array.from(Buffer.from(`\ufffd${LONG}`)));
  });
});
