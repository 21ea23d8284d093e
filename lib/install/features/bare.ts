/** A dictionary for the host, which must not find a program's additions to Object.prototype among its members. */
export function bare<T extends object>(members: T): T {
  return Object.setPrototypeOf(members, null);
}
