// One of the loader's files.

import { addTransformerCancel, lacksTransformerCancel } from './features/transformer-cancel/index';
import { atomically } from './patch';

atomically(() => {
  if (lacksTransformerCancel()) addTransformerCancel();
});
