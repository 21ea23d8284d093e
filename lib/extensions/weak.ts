// WebKit never collects a stream that its own source, or a callback on one of its promises, can reach. So operators
// keep controllers and readers, and hold the streams themselves, which only inspect() needs, through this.

import { hostGlobal } from './host-global';

export interface WeakHandle<T> {
  deref(): T | undefined;
}

let HostWeakRef: (new <T>(target: T) => WeakHandle<T>) | false | undefined;

/** No trial shows the leak, but only WebKit's engine gives errors a `line`. */
function isWebKit(): boolean {
  return 'line' in new Error() && !hostGlobal('Bun');
}

/** Only in WebKit: a WeakRef keeps its target until the task ends, and on a server one task may make a million streams. */
export function holdWeakly<T extends object>(stream: T): WeakHandle<T> {
  HostWeakRef ??= isWebKit() && (hostGlobal('WeakRef') ?? false);
  return HostWeakRef ? new HostWeakRef(stream) : { deref: () => stream };
}
