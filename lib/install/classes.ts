import * as ponyfill from '../ponyfill';
import { globalObject } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import { hasWorkingClass } from './host-classes';
import type { Constructor } from './patch';

export type ClassName = keyof typeof ponyfill;

export const ownClasses = ponyfill as unknown as Record<ClassName, Constructor>;

export const CLASS_NAMES = Object.keys(ownClasses) as ClassName[];

export function hasEveryClass(): boolean {
  return CLASS_NAMES.every(hasWorkingClass);
}

/** Whether an earlier script has replaced the classes, and left its mark. */
export function isReplaced(): boolean {
  return slot in Object(globalObject.ReadableStream) && hasEveryClass();
}
