// transformer.cancel() for a host that ignores it. A transformer that has one is run by our code, behind streams of the
// host's; any other is left to the host.

import { slot } from '../../webidl/slot';
import { ownClasses } from '../classes';
import { define, wrapConstructor } from '../patch';
import { host } from '../replace/host';
import { shareMembers } from '../replace/members';
import { checkTransfers } from '../replace/transfers';
import { TransformHalf, showFaces } from '../replace/transform';

export function lacksTransformerCancel(): boolean {
  let isRead = false;
  new TransformStream({
    get cancel() {
      return void (isRead = true);
    },
  } as Transformer);
  return !isRead;
}

export function addTransformerCancel(): void {
  showFaces(ownClasses.TransformStream.prototype);
  shareMembers('TransformStream');
  shareMembers('TransformStreamDefaultController');
  const Repaired = wrapConstructor('TransformStream', (args, Host) => {
    if (typeof (args[0] as { cancel?: unknown } | undefined)?.cancel !== 'function') return new Host(...args);
    checkTransfers();
    return new TransformHalf(args).face;
  });
  define(Repaired, slot, host.Transform);
}
