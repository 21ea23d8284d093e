// The script tag: repairs the host's streams if they are worth keeping, and replaces them if not.

import { canKeepClasses } from './choice';
import { hasEveryClass, isReplaced } from './classes';
import { borrowNodeClasses } from './hosts/jsdom';
import { repair } from './features/index';
import { addBlobStream } from './features/blob-stream';
import { addTextStreams } from './features/text-streams';
import { replace } from './replace/index';

if (!isReplaced()) {
  if (hasEveryClass() && canKeepClasses()) {
    repair();
  } else {
    borrowNodeClasses();
    replace();
  }
}
addTextStreams();
addBlobStream();
