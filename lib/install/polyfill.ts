// The script tag: repairs the host's streams if they are worth keeping, and replaces them if not.

import { canKeepClasses } from './choice';
import { isReplaced } from './host-classes';
import { borrowNodeClasses } from './hosts/jsdom';
import { repair } from './features/index';
import { addBlobStream } from './features/blob-stream';
import { addTextStreams } from './features/text-streams';
import { atomically } from './patch';
import { replace } from './replace/index';

function repairOrReplace(): void {
  if (canKeepClasses()) return repair();
  borrowNodeClasses();
  replace();
}

if (isReplaced() || atomically(repairOrReplace)) {
  atomically(addTextStreams);
  atomically(addBlobStream);
}
