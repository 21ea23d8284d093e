// millrace/polyfill/iteration

import { addIteration, lacksIteration } from './features/iteration';
import { atomically } from './patch';

atomically(() => {
  const { prototype } = ReadableStream;
  if ('getReader' in prototype && lacksIteration(prototype)) addIteration(prototype);
});
