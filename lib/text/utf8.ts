// UTF-8, for hosts whose own codecs are missing or inexact.

import { mustBe } from '../webidl/errors';

/** What a text stream needs of a TextDecoder. */
export interface Decoder {
  readonly encoding: string;
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

const REPLACEMENT = 0xfffd;

/** https://encoding.spec.whatwg.org/#names-and-labels */
const UTF8_LABEL = /^[\t\n\f\r ]*(utf-?8|unicode(-1-1-utf-|11utf|20utf)8|x-unicode20utf8)[\t\n\f\r ]*$/i;

/** Few enough arguments for one call on any engine. */
const UNITS_PER_CALL = 4096;

export function isLeadSurrogate(unit: number): boolean {
  return unit >> 10 === 0xd800 >> 10;
}

function isTrailSurrogate(unit: number): boolean {
  return unit >> 10 === 0xdc00 >> 10;
}

/** https://encoding.spec.whatwg.org/#utf-8-encoder */
export function encodeUTF8(text: string): Uint8Array {
  const bytes: number[] = [];
  for (let index = 0; index < text.length; index++) {
    let point = text.charCodeAt(index);
    if (point < 0x80) {
      bytes.push(point);
      continue;
    }
    if (isLeadSurrogate(point) && isTrailSurrogate(text.charCodeAt(index + 1))) {
      point = 0x10000 + ((point & 0x3ff) << 10) + (text.charCodeAt(++index) & 0x3ff);
    } else if (isLeadSurrogate(point) || isTrailSurrogate(point)) {
      point = REPLACEMENT;
    }
    let following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    // The first byte starts with as many 1 bits as the character has bytes.
    bytes.push((0xff80 >> following) | (point >> (6 * following)));
    while (following--) bytes.push(0x80 | ((point >> (6 * following)) & 0x3f));
  }
  return new Uint8Array(bytes);
}

/** https://encoding.spec.whatwg.org/#utf-8-decoder, which leaves a byte order mark in. */
export function makeUTF8Decoder(label: string, fatal: boolean): Decoder {
  if (!UTF8_LABEL.test(label))
    throw new RangeError(`Only UTF-8 can be decoded here; load a TextDecoder for "${label}"`);
  let point = 0;
  let needed = 0;
  // The range of the next byte, which rules out overlong forms, surrogates and what lies beyond U+10FFFF.
  let lower = 0;
  let upper = 0;

  function replacement(): number {
    if (fatal) throw mustBe('With "fatal", the bytes', 'valid UTF-8');
    needed = 0;
    return REPLACEMENT;
  }

  function decode(bytes?: Uint8Array): string {
    if (!bytes) return needed ? String.fromCharCode(replacement()) : '';
    let text = '';
    const units: number[] = [];
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index];
      if (needed && (byte < lower || byte > upper)) units.push(replacement());
      if (needed) {
        point = (point << 6) | (byte & 0x3f);
        lower = 0x80;
        upper = 0xbf;
        if (--needed) continue;
        if (point < 0x10000) units.push(point);
        else units.push(0xd800 + ((point - 0x10000) >> 10), 0xdc00 + (point & 0x3ff));
      } else if (byte < 0xc2 || byte > 0xf4) {
        units.push(byte < 0x80 ? byte : replacement());
      } else {
        needed = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
        point = byte & (0x3f >> needed);
        lower = byte === 0xe0 ? 0xa0 : byte === 0xf0 ? 0x90 : 0x80;
        upper = byte === 0xed ? 0x9f : byte === 0xf4 ? 0x8f : 0xbf;
      }
      if (units.length > UNITS_PER_CALL) text += String.fromCharCode(...units.splice(0, units.length));
    }
    return text + String.fromCharCode(...units);
  }

  return { encoding: 'utf-8', decode };
}
