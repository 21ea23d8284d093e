// millrace/polyfill/load. It holds only the features' tests. Each fix is a file that imports nothing and installs itself.

import { toDictionary } from '../webidl/conversions';
import { canKeepClasses } from './choice';
import { download } from './download';
import { lacksBlobStream } from './features/blob-stream';
import { lacksByteBodies } from './features/byte-bodies';
import { hasCrashingTee } from './features/byte-tee/index';
import { lacksFrom } from './features/from';
import { lacksIteration } from './features/iteration';
import { lacksTextStreams } from './features/text-streams';
import { lacksTransfer } from './features/transfer/test';
import { lacksTransformerCancel } from './features/transformer-cancel/index';
import { isReplaced } from './host-classes';

/** The options of `loadPolyfill()`. */
export interface LoadPolyfillOptions {
  /** Also let `postMessage()` and `structuredClone()` transfer streams. The receiver has to ask for this too. */
  transfer?: boolean;
}

const importEverything = () => import('./polyfill');
const importTransfer = () => import('./polyfill.transfer');

const SMALL_FEATURES: [isNeeded: () => boolean, importFix: () => Promise<unknown>][] = [
  [() => lacksIteration(ReadableStream.prototype), () => import('./polyfill.iteration')],
  [() => lacksFrom(ReadableStream), () => import('./polyfill.from')],
  [lacksTransformerCancel, () => import('./polyfill.transformer-cancel')],
  [hasCrashingTee, () => import('./polyfill.byte-tee')],
];

function needsCore(): boolean {
  if (isReplaced()) return false;
  return !canKeepClasses() || lacksByteBodies() || lacksBlobStream() || lacksTextStreams();
}

/**
 * Tests the host's streams, and downloads and installs only what they lack. If a download fails this rejects with an
 * error whose `cause` is the host's, and a later call tries again.
 */
export async function loadPolyfill(options?: LoadPolyfillOptions): Promise<void> {
  const { transfer } = toDictionary(options, 'The options');
  // The other tests are of the classes that the host ends up with.
  const isCoreNeeded = needsCore();
  if (isCoreNeeded) await download([importEverything]);
  const importers = isCoreNeeded ? [] : SMALL_FEATURES.filter(([isNeeded]) => isNeeded()).map(([, fix]) => fix);
  if (transfer && lacksTransfer()) importers.push(importTransfer);
  await download(importers);
}
