// A Cloudflare Worker that shares its schedulers between requests, and sends itself overlapping ones.

import * as extensions from '../../../dist/extensions.mjs';
import * as schedulers from '../../../dist/schedulers.mjs';
import { createSchedulers, readThrough, runChecks } from './checks.mjs';
import { runOperators } from './operators.mjs';

const shared = createSchedulers(schedulers);

async function serve({ name, count, abandons }) {
  const reading = readThrough(extensions, shared[name], count);
  // A request that ends with its stream still running takes its timers with it.
  if (abandons) return new Response(await scheduler.wait(3).then(() => 'abandoned'));
  await reading;
  // workerd refuses to let one request read another's body.
  const [plain, streamed] = [new Response('o'), new Response('wn')];
  const first = await new Promise(resolve => shared[name].schedule(() => resolve(plain.text().catch(String))));
  return new Response(first + (await new Response(extensions.schedule(shared[name])(streamed.body)).text()));
}

export default {
  fetch: async request => serve(await request.json()),

  async test(_controller, { self }) {
    const send = job =>
      self.fetch('http://self/', { method: 'POST', body: JSON.stringify(job) }).then(answer => answer.text(), String);
    const answers = {};
    for (const name of Object.keys(shared)) {
      const jobs = [{ count: 1e9, abandons: true }, { count: 100 }, { count: 1 }, { count: 33 }, { count: 200 }];
      const other = name === 'urgent' ? 'background' : name;
      answers[name] = await Promise.all(jobs.map((job, index) => send({ ...job, name: index % 2 ? other : name })));
    }
    const checks = await runChecks(extensions, schedulers);
    console.log(JSON.stringify({ answers, checks, operators: await runOperators(extensions) }));
  },
};
