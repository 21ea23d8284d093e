import assert from 'node:assert/strict';
import { expectationsFor } from '../realms/outcomes.mjs';
import { EXPECTED_FAILURES } from './expected-failures.mjs';
import { assertAllPassed, describeEachHost, describeJob } from './hosts.mjs';

const DEFAULT = 'polyfill.js';
const REPLACE = 'polyfill.replace.js';
const ES5 = 'polyfill.es5.js';
const EVERYWHERE = ['everyday', 'handed-out', 'added', 'bytes', 'text'];

const passed = outcomes => Object.keys(outcomes).filter(name => outcomes[name] === 'ok');

describeEachHost('The script tags', (host, run) => {
  const kept = ['kept', 'halves', host.isBrowser ? 'kept-in-browsers' : 'kept-in-runtimes'];
  const groups = [...EVERYWHERE, ...kept, 'ponyfill', 'convert', 'twice'];

  function describeScripts(title, jobGroups, job) {
    const { failing } = expectationsFor(`${host.name}, ${job.scope ?? host.scopes[0]}: ${title}`, EXPECTED_FAILURES);
    describeJob(title, run, jobGroups, job, failing);
  }

  for (const scope of host.scopes) {
    for (const script of [DEFAULT, REPLACE]) {
      describeScripts(`${script}, ${scope}`, groups, { scope, scripts: [script] });
    }
  }
  describeScripts(ES5, groups, { scripts: [ES5] });
  for (const scripts of [
    [DEFAULT, REPLACE],
    [REPLACE, DEFAULT],
  ]) {
    describeScripts(scripts.join(' then '), ['everyday', 'added', ...kept, 'twice'], { scripts });
  }
  describeJob('with only the plain codecs', run, ['text'], { scripts: [DEFAULT], preparation: 'onlyPlainCodecs' });

  if (host.isBrowser) {
    describeJob('without iteration', run, EVERYWHERE, { scripts: [DEFAULT], preparation: 'noIteration' });
  } else {
    describeScripts(`${REPLACE} after a fetch`, groups, { scripts: [REPLACE], preparation: 'fetchFirst' });
  }

  if (host.name === 'firefox') {
    for (const script of [DEFAULT, REPLACE]) {
      const job = { scripts: [script], preparation: 'oldFirefox' };
      describeJob(`${script}, with only the classes of Firefox 99`, run, ['everyday', 'added', 'text', 'twice'], job);
    }
  }

  if (/Node/.test(host.name)) {
    it("gives a host with Node's modules and no stream globals streams that node:stream understands", async () => {
      const only = {
        'kept-in-runtimes': [
          'a stream is taken by pipeline',
          'a stream is taken by Readable.from',
          'finished() hears of a close and of an error',
          'addAbortSignal errors a stream',
          'isDisturbed, isReadable and isErrored answer',
        ],
      };
      const groups = ['added', 'text', 'twice', 'kept-in-runtimes'];
      const results = await run({ scripts: [DEFAULT], preparation: 'noStreams', groups, only });
      Object.values(results).forEach(assertAllPassed);
      assert.equal(passed(results['kept-in-runtimes']).length, only['kept-in-runtimes'].length);
    });
  }
});
