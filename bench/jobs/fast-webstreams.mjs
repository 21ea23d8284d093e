import { patchGlobalWebStreams } from 'experimental-fast-webstreams';

patchGlobalWebStreams();
