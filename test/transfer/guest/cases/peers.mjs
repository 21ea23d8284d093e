// Workers of each kind, which load the scripts that this page has.

import { PEERS, casesFor } from '../peers.mjs';

export default Object.assign(
  {},
  ...['worker', 'shared worker', 'service worker'].map(name => casesFor(name, PEERS[name])),
);
