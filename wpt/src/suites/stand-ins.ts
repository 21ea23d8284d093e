// What the pages of streams/ take from other parts of WPT, or from the templates of its server.

const SERVICE_WORKER_HELPERS = `
async function service_worker_unregister(test, scope) {
  const registration = await navigator.serviceWorker.getRegistration(scope);
  if (registration) await registration.unregister();
}
async function service_worker_unregister_and_register(test, url, scope) {
  await service_worker_unregister(test, scope);
  return navigator.serviceWorker.register(url, { scope });
}
async function service_worker_unregister_and_done(test, scope) {
  await service_worker_unregister(test, scope);
  test.done();
}
async function wait_for_state(test, worker, state) {
  while (worker.state !== state) await new Promise(changed => worker.addEventListener('statechange', changed));
}
function with_iframe(src) {
  const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src }));
  return new Promise(resolve => (frame.onload = () => resolve(frame)));
}`;

/** The header alone is a module. */
const EMPTY_WASM = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

/** Tests append a path to these, so each ends in the job's folder. localhost is another site than 127.0.0.1. */
function hostInfo(folderUrl: string): string {
  const here = folderUrl.slice(0, -1);
  const elsewhere = here.replace('127.0.0.1', 'localhost');
  const origins = ['', 'HTTP_', 'HTTPS_'].flatMap(scheme => [
    [`${scheme}ORIGIN`, here],
    [`${scheme}REMOTE_ORIGIN`, elsewhere],
    [`${scheme}NOTSAMESITE_ORIGIN`, elsewhere],
  ]);
  return `function get_host_info() { return ${JSON.stringify(Object.fromEntries(origins))}; }`;
}

export function standIn(path: string, folderUrl: string): string | Uint8Array | undefined {
  switch (path) {
    case '/resources/testharnessreport.js':
      return '';
    case '/common/get-host-info.sub.js':
      return hostInfo(folderUrl);
    case '/service-workers/service-worker/resources/test-helpers.sub.js':
      return SERVICE_WORKER_HELPERS;
    case '/wasm/serialization/module/resources/incrementer.wasm':
      return EMPTY_WASM;
    default:
      return undefined;
  }
}
