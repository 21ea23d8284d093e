import type { Readable } from '../../readable/stream';
import type { Observer } from '../../webidl/interface';
import type { Writable } from '../../writable/stream';
import { keepAlive, weakField } from '../hosts/webkit';
import type { TransformHalf } from './transform';

const weakenLock = weakField('hostLock');

/**
 * The underlying source or sink of a face, which keeps the face in step with its record. In WebKit the face and its lock
 * are gone once no program can reach them, though the platform may still be using the stream through the half.
 */
export abstract class Half<
  StreamRecord extends Readable | Writable,
  Face extends object,
  Lock extends object,
> implements Observer {
  /** The half of the TransformStream that this is a side of. */
  parent: TransformHalf | undefined = undefined;
  /** Held for as long as a program has the record locked, and the public object of its reader or writer. */
  hostLock: Lock | undefined = undefined;
  /** Whether the face's lock is ours, even if `hostLock` is gone. */
  protected isLocking = false;
  protected wasTaken = false;

  constructor(public record: StreamRecord) {
    weakenLock(this);
  }

  get face(): Face | undefined {
    return this.record.shell as Face | undefined;
  }

  abstract makeFace(): Face;

  abstract onChange(): void;

  protected abstract isLockedOnHost(face: Face): boolean;

  isTaken(): boolean {
    this.parent?.noticeTransfer();
    const { face } = this;
    return this.wasTaken || (face !== undefined && this.isLockedOnHost(face) !== this.isLocking);
  }

  protected setLock(lock: Lock | undefined): void {
    const { face } = this;
    this.hostLock = lock;
    this.isLocking = lock !== undefined;
    if (face) keepAlive(face, 'lock', lock);
  }
}

// The host looks for members that the halves lack, and must not find a program's on Object.prototype.
Object.setPrototypeOf?.(Half.prototype, null);
