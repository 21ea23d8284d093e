/** A dictionary for the host, which must not find a program's additions to Object.prototype among its members. */
export function bare<T extends object>(members: T): T {
  return Object.setPrototypeOf(members, null);
}

/** The options for a default reader. WebKit would look for a missing `mode` on Object.prototype. */
export const DEFAULT_MODE = { mode: undefined };
