import { defineTextDecoderStream } from '../../text/decoder-stream';
import { defineTextEncoderStream } from '../../text/encoder-stream';
import type { Codecs } from '../../text/host-codecs';
import { globalObject } from '../../webidl/intrinsics';
import { hasWorkingClass } from '../host-classes';
import { builtinModule } from '../hosts/node-modules';
import { type Constructor, define } from '../patch';

/** Our two classes on top of `Transform`, by name. */
export function textStreamsOn(Transform: unknown): Record<string, Constructor> {
  const codecs = ((!globalObject.TextDecoder && builtinModule('util')) || globalObject) as Codecs;
  return {
    TextEncoderStream: defineTextEncoderStream(Transform as never, codecs) as Constructor,
    TextDecoderStream: defineTextDecoderStream(Transform as never, codecs) as Constructor,
  };
}

export function lacksTextStreams(): boolean {
  return !hasWorkingClass('TextEncoderStream') || !hasWorkingClass('TextDecoderStream');
}

export function addTextStreams(): void {
  const classes = textStreamsOn(globalObject.TransformStream);
  for (const name of Object.keys(classes)) if (!hasWorkingClass(name)) define(globalObject, name, classes[name]);
}
