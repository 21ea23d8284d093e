// One of the loader's files.

import { avoidCrashingTee, hasCrashingTee } from './features/byte-tee/index';
import { atomically } from './patch';

atomically(() => {
  if (hasCrashingTee()) avoidCrashingTee();
});
