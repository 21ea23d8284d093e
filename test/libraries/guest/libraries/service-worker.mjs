import { equal, until } from '../../../hosts/guest/check.mjs';
import { exchanges } from '../exchanges.mjs';

const savedFetch = fetch;

/** The server makes worker.mjs, beside this job's page, from the job's script and guest/worker.mjs. */
export async function open() {
  const registration = await navigator.serviceWorker.register('worker.mjs', { type: 'module' });
  await until(() => navigator.serviceWorker.controller);
  return {
    cases: exchanges((route, init) => savedFetch(`app/${route}`, init)),
    async close() {
      equal(await (await fetch('app/strays')).json(), []);
      await registration.unregister();
    },
  };
}
