/** How often each file has failed to come, by the function that imports it. */
const failures = new Map<() => Promise<unknown>, number>();

/**
 * A browser remembers that an import failed, and asks again only for another address. A bundler will have renamed the
 * file, and its new name is written nowhere but in the function. One that has its own way to load, as webpack does,
 * leaves no `import()` there, and asks again by itself.
 */
function importAgain(importFile: () => Promise<unknown>, attempt: number): Promise<unknown> {
  const specifier = /\bimport\(\s*["'`]([^"'`]+)["'`]\s*\)/.exec(`${importFile}`)?.[1];
  if (!specifier) return importFile();
  const address = `${specifier}${specifier.includes('?') ? '&' : '?'}attempt=${attempt}`;
  return import(/* webpackIgnore: true */ /* @vite-ignore */ /* @metro-ignore */ address);
}

/** Imports files side by side. If one fails this waits for the rest, so that a second call finds none still failing. */
export async function download(importers: (() => Promise<unknown>)[]): Promise<void> {
  const causes: unknown[] = [];
  const importOne = async (importFile: () => Promise<unknown>): Promise<void> => {
    const failed = failures.get(importFile) ?? 0;
    try {
      await (failed ? importAgain(importFile, failed + 1) : importFile());
    } catch (cause) {
      failures.set(importFile, (failures.get(importFile) ?? 0) + 1);
      causes.push(cause);
    }
  };
  await Promise.all(importers.map(importOne));
  if (!causes.length) return;
  const [cause] = causes;
  const message = `millrace could not load a part of its polyfill (${cause}); call loadPolyfill() to try again`;
  throw Object.assign(new Error(message), { cause });
}
