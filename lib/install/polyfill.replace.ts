// The script tag that always replaces.

import { isReplaced } from './classes';
import { keepBunsExtras } from './hosts/bun';
import { borrowNodeClasses } from './hosts/jsdom';
import { isBun } from './hosts/runtime';
import { addBlobStream } from './features/blob-stream';
import { avoidCrashingTee, hasCrashingTee } from './features/byte-tee/index';
import { replace } from './replace/index';
import { replaceTextStreams } from './replace/text-streams';

if (!isReplaced()) {
  borrowNodeClasses();
  // The streams that the host makes keep its code.
  if (hasCrashingTee()) avoidCrashingTee();
  replace();
  // Bun's node:stream takes no text streams but its own, which also accept a write before the first read.
  if (isBun) keepBunsExtras();
  else replaceTextStreams();
}
addBlobStream();
