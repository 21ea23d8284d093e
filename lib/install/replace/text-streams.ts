import { type Shell, attach } from '../../webidl/interface';
import { globalObject } from '../../webidl/intrinsics';
import { slot } from '../../webidl/slot';
import { ownClasses } from '../classes';
import { hasWorkingClass } from '../host-classes';
import { define, wrapConstructor } from '../patch';
import { textStreamsOn } from '../features/text-streams';
import { host } from './host';
import { shareMembers } from './members';

/** A browser refuses to clone a text stream, and would make `{}` of a plain object. It refuses a WeakSet too. */
function uncloneable(stream: object): object {
  if (host.isNode) return stream;
  const shell = new WeakSet();
  attach(shell, (stream as Shell)[slot]!);
  return shell;
}

/** Puts our text streams in the place of the host's, so that a text pipeline never leaves the core. */
export function replaceTextStreams(): void {
  // A text stream cannot be transferred, so it needs no TransformStream of the host's.
  const classes = textStreamsOn(ownClasses.TransformStream);
  for (const name of Object.keys(classes)) {
    const Own = classes[name];
    if (host && hasWorkingClass(name)) {
      shareMembers(name, Own);
      wrapConstructor(name, args => uncloneable(new Own(...args)));
    } else {
      define(globalObject, name, Own);
    }
  }
}
