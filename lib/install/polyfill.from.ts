// millrace/polyfill/from

import { addFrom, lacksFrom } from './features/from';
import { hasWorkingClass } from './host-classes';
import { atomically } from './patch';

atomically(() => {
  if (hasWorkingClass('ReadableStream') && lacksFrom(ReadableStream)) addFrom(ReadableStream);
});
