// The script tag that always replaces.

import { isReplaced } from './host-classes';
import { addBlobStream } from './features/blob-stream';
import { avoidCrashingTee, hasCrashingTee } from './features/byte-tee/index';
import { borrowNodeClasses } from './hosts/jsdom';
import { hasBunStreams } from './hosts/runtime';
import { atomically } from './patch';
import { replace } from './replace/index';
import { replaceTextStreams } from './replace/text-streams';

const hasOurClasses =
  isReplaced() ||
  atomically(() => {
    borrowNodeClasses();
    // The streams that the host makes keep its code.
    if (hasCrashingTee()) avoidCrashingTee();
    replace();
    // Bun's node:stream takes no text streams but its own, which also accept a write before the first read.
    if (!hasBunStreams()) replaceTextStreams();
  });
if (hasOurClasses) atomically(addBlobStream);
