import * as ponyfill from '../ponyfill';
import type { Constructor } from './patch';

export type ClassName = keyof typeof ponyfill;

export const ownClasses = ponyfill as unknown as Record<ClassName, Constructor>;
