// The first script of each frame and worker that a page's test starts: as much of the kit as loads an implementation.
import type { Kit } from '../protocol.js';
import { define, global } from './global.js';
import { adopt, watchGlobals } from './implementation.js';

/** This script's URL, and those of the scripts that follow it. */
const urls: string[] = global.millraceRealm;

function loadInto({ document }: Window): void {
  for (const url of urls) {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.send();
    document.documentElement.append(Object.assign(document.createElement('script'), { text: request.responseText }));
  }
}

/** A frame with no URL never asks the server for anything, so it is given the scripts when a test first reaches into it. */
function watchBlankFrames(prototype: HTMLIFrameElement): void {
  const windowOf = Object.getOwnPropertyDescriptor(prototype, 'contentWindow')!.get!;
  const documentOf = Object.getOwnPropertyDescriptor(prototype, 'contentDocument')!.get!;
  for (const [name, original] of Object.entries({ contentWindow: windowOf, contentDocument: documentOf })) {
    Object.defineProperty(prototype, name, {
      get(this: HTMLIFrameElement) {
        const isBlank = /^(about:blank)?$/.test(this.src) && documentOf.call(this);
        if (isBlank && !windowOf.call(this).millraceKit) loadInto(windowOf.call(this));
        return original.call(this);
      },
    });
  }
}

if (!global.millraceKit) {
  let finishLoading = (): unknown => undefined;
  define(global, 'millraceKit', {
    beforeImplementation: () => void (finishLoading = watchGlobals()),
    adopt,
    ready: () => void finishLoading(),
  } satisfies Partial<Kit>);
}
if (global.HTMLIFrameElement) watchBlankFrames(global.HTMLIFrameElement.prototype);
