// Bun's `type: 'direct'` streams write straight into its own sinks, so they are left to it.

import { wrapConstructor } from '../patch';
import { host } from '../replace/host';
import { isBun } from './node';

export function keepDirectStreams(): void {
  if (!isBun) return;
  wrapConstructor('ReadableStream', (args, Ours) => {
    const isDirect = (args[0] as { type?: unknown } | undefined)?.type === 'direct';
    return new (isDirect ? host.Readable : Ours)(...args);
  });
}
