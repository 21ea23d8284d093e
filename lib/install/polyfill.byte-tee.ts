// One of the loader's files.

import { avoidCrashingTee, hasCrashingTee } from './features/byte-tee/index';

if (hasCrashingTee()) avoidCrashingTee();
