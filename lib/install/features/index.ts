// For a host that has every class and byte streams: adds what is missing to its own classes.

import { captureHost } from '../replace/host';
import { shareMembers } from '../replace/members';
import { lacksBlobStream } from './blob-stream';
import { addByteBodies, lacksByteBodies } from './byte-bodies';
import { addFrom } from './from';
import { addIteration } from './iteration';
import { addTransformerCancel, lacksTransformerCancel } from './transformer-cancel';

export function repair(): void {
  captureHost();
  addFrom(ReadableStream);
  addIteration(ReadableStream.prototype);
  if (lacksTransformerCancel()) addTransformerCancel();
  if (lacksByteBodies()) addByteBodies();
  else if (!lacksBlobStream()) return;
  // Both put some of the host's streams in front of a record.
  shareMembers('ReadableStream');
  shareMembers('ReadableStreamDefaultReader');
  shareMembers('ReadableStreamBYOBReader');
}
