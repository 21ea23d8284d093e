// Compares the text streams with Node's plain codecs.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { TextDecoderStream, TextEncoderStream } from 'millrace/text';
import { HOST_CODECS, describeWithAndWithoutCodecs, through } from './support.mjs';

const RUNS = { seed: 8, numRuns: Number(process.env.TEXT_FUZZ_RUNS ?? 4000) };

/** The bytes at which the decoder changes its mind. */
const EDGES = [0, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];

const character = fc.oneof(
  fc.constantFrom(0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xfeff, 0xffff, 0x10000, 0x10ffff),
  ...[0x7f, 0x7ff, 0xffff, 0x10ffff].map(max => fc.nat(max)),
);
const surrogate = fc.integer({ min: 0xd800, max: 0xdfff });
const textOf = point => fc.array(point, { maxLength: 80, size: 'max' }).map(points => String.fromCodePoint(...points));

const validBytes = fc
  .array(character, { maxLength: 3 })
  .map(points => [...Buffer.from(String.fromCodePoint(...points))]);
const anyBytes = fc.array(fc.oneof(fc.constantFrom(...EDGES), fc.nat(255)), { maxLength: 4 });
const bytesOf = piece => fc.array(piece).map(pieces => Uint8Array.from(pieces.flat()));

/** Cuts a text or bytes into chunks, some of them empty. */
const chunksOf = whole =>
  fc.tuple(whole, fc.array(fc.nat(5))).map(([input, lengths]) => {
    let start = 0;
    return [...lengths.map(length => input.slice(start, (start += length))), input.slice(start)];
  });

function decodeWithNode(chunks, options) {
  const decoder = new HOST_CODECS.TextDecoder('utf-8', options);
  try {
    return [...chunks.map(chunk => decoder.decode(chunk, { stream: true })), decoder.decode()].filter(Boolean);
  } catch (error) {
    return error.name;
  }
}

describeWithAndWithoutCodecs('On random input', () => {
  it('TextDecoderStream agrees with Node', () => {
    const input = chunksOf(fc.oneof(bytesOf(validBytes), bytesOf(fc.oneof(validBytes, anyBytes))));
    const settings = fc.record({ fatal: fc.boolean(), ignoreBOM: fc.boolean() });
    const agrees = async (chunks, options) => {
      const actual = await through(new TextDecoderStream('utf-8', options), chunks).catch(error => error.name);
      assert.deepEqual(actual, decodeWithNode(chunks, options));
    };
    return fc.assert(fc.asyncProperty(input, settings, agrees), RUNS);
  });

  it('TextEncoderStream agrees with Node', () => {
    const agrees = async chunks => {
      assert.deepEqual(Buffer.concat(await through(new TextEncoderStream(), chunks)), Buffer.from(chunks.join('')));
    };
    return fc.assert(fc.asyncProperty(chunksOf(textOf(fc.oneof(character, character, surrogate))), agrees), RUNS);
  });
});
