import Bluebird from 'bluebird';

Bluebird.config({ warnings: false });
// Node 26's own fetch calls this on the global Promise.
Bluebird.withResolvers = Promise.withResolvers;
globalThis.Promise = Bluebird;
