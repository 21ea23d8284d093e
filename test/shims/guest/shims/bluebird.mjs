import Bluebird from 'bluebird';

Bluebird.config({ warnings: false });
globalThis.Promise = Bluebird;
