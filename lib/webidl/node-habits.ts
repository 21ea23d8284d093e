/**
 * Whether to accept what Node's streams do and Web IDL does not: `null` or `false` for a callback, a home-made signal,
 * and a view that keeps its class through a BYOB read. Only a script that takes the place of Node's classes turns this on.
 */
export let followsNode = false;

export function followNode(): void {
  followsNode = true;
}
