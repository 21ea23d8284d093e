import { loadPolyfill } from 'millrace/polyfill/load';

const tell = path => fetch(path, { method: 'POST' });

/** Calls the loader twice while the server fails, and again once it works. */
export async function useLoader(scope) {
  const describe = error => [error.message.includes(error.cause), typeof error.cause.message];
  await tell(`/fail?${scope}`);
  const failures = [await loadPolyfill().catch(describe), await loadPolyfill().catch(describe)];
  await tell(`/serve?${scope}`);
  await loadPolyfill();
  await tell(`/done?${scope}`);

  const chunks = [];
  let reason;
  const transform = new TransformStream({ cancel: given => void (reason = given) });
  const iterator = ReadableStream.from([1, 2, 3]).pipeThrough(transform).values();
  chunks.push((await iterator.next()).value, (await iterator.next()).value);
  await iterator.return('enough');

  await loadPolyfill({ transfer: true });
  const original = ReadableStream.from(['moved']);
  chunks.push(
    (
      await structuredClone(original, { transfer: [original] })
        .getReader()
        .read()
    ).value,
  );
  return { failures, chunks, reason };
}
