// The script tag: repairs the host's streams if they are worth keeping, and replaces them if not.

import { hasByteStreams } from '../interop/mirror-readable';
import { canPatch } from './patch';
import { repair } from './repair';
import { hasEveryClass, isReplaced, replace } from './replace';
import { addTextStreams } from './text-streams';

if (!isReplaced()) {
  if (canPatch && hasEveryClass() && hasByteStreams(ReadableStream)) repair();
  else replace();
}
addTextStreams();
