import { INTERFACES } from '../protocol.js';
import { define, global } from './global.js';

type Classes = Record<string, unknown>;

function hasClasses(value: unknown): value is Classes {
  return Object(value) === value && INTERFACES.some(name => typeof (value as Classes)[name] === 'function');
}

/** Makes a library's classes the global ones. Those it lacks are removed, lest it get credit for the engine's. */
export function adopt(exported: unknown): void {
  const classes = [exported, (exported as Classes | undefined)?.default].find(hasClasses);
  if (!classes) return;
  for (const name of INTERFACES) {
    delete global[name];
    // workerd's classes are inherited, so they can only be hidden.
    if (classes[name] || name in global) define(global, name, classes[name]);
  }
}

/** Call before loading an implementation, and its result after: that returns how many interfaces were replaced. */
export function watchGlobals(): () => number {
  const builtIn = INTERFACES.map(name => global[name]);
  const known = new Set(Object.getOwnPropertyNames(global));
  const countReplaced = (): number => INTERFACES.filter((name, i) => global[name] !== builtIn[i]).length;
  return () => {
    if (countReplaced() === 0) {
      // A UMD bundle leaves its exports in one new global.
      const added = Object.getOwnPropertyNames(global).filter(name => !known.has(name));
      adopt(added.map(name => global[name]).find(value => value !== global && hasClasses(value)));
    }
    return countReplaced();
  };
}
