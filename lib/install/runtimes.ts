// The functions of Node, Bun and Deno that insist on the runtime's own streams.

import { type Dictionary, globalObject } from '../webidl/intrinsics';
import { apply, interceptMethod } from './patch';
import type { ToHost } from './routing';

/** One of Node's modules, without a `require` for bundlers to trip over. */
export function builtinModule(name: string): Record<string, Dictionary | undefined> | undefined {
  return (globalObject.process as { getBuiltinModule?(name: string): never } | undefined)?.getBuiltinModule?.(name);
}

export function bridgeRuntimes(toHost: ToHost): void {
  const takeStreams = (target: unknown, key: string, convert: (value: never) => unknown = toHost): void =>
    interceptMethod(target as Dictionary, key, (method, thisValue, args: never[]) =>
      apply(
        method,
        thisValue,
        args.map(value => convert(value)),
      ),
    );

  const stream = builtinModule('stream');
  takeStreams(stream?.Readable, 'fromWeb');
  takeStreams(stream?.Writable, 'fromWeb');
  takeStreams(stream?.Duplex, 'fromWeb', (pair?: ReadableWritablePair) =>
    pair?.readable instanceof ReadableStream
      ? { readable: toHost(pair.readable), writable: toHost(pair.writable) }
      : pair,
  );
  takeStreams(globalObject.Deno, 'writeFile');
  takeStreams(globalObject.Deno, 'writeTextFile');
  for (const key of Object.keys(globalObject.Bun ?? {})) {
    if (/^(readableStreamTo|write$)/.test(key)) takeStreams(globalObject.Bun, key);
  }
}
