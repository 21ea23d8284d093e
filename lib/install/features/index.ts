// For a host that can keep its classes: adds what is missing to them.

import { captureHost } from '../replace/host';
import { shareMembers } from '../replace/members';
import { lacksBlobStream } from './blob-stream';
import { addByteBodies, lacksByteBodies } from './byte-bodies';
import { avoidCrashingTee, hasCrashingTee } from './byte-tee/index';
import { addFrom } from './from';
import { addIteration } from './iteration';
import { addTransformerCancel, lacksTransformerCancel } from './transformer-cancel/index';

export function repair(): void {
  addFrom(ReadableStream);
  addIteration(ReadableStream.prototype);
  if (lacksTransformerCancel()) addTransformerCancel();
  if (hasCrashingTee()) avoidCrashingTee();
  const needsByteBodies = lacksByteBodies();
  if (!needsByteBodies && !lacksBlobStream()) return;
  // These two need the core: they put some of the host's streams in front of a record.
  captureHost();
  if (needsByteBodies) addByteBodies();
  shareMembers('ReadableStream');
  shareMembers('ReadableStreamDefaultReader');
  shareMembers('ReadableStreamBYOBReader');
}
