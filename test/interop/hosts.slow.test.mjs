// The cases are in test/hosts/guest/cases, so that every host can run them.

import { describeEachHost, describeJob } from '../hosts/hosts.mjs';

describeEachHost('The ponyfill and millrace/interop, with no script', (host, run) => {
  for (const scope of host.scopes) describeJob(scope, run, ['ponyfill', 'convert', 'port'], { scope });
});
