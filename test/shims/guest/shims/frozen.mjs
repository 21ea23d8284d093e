// Hardens the stream classes, as a page that guards against tampering does.

export function install({ streams = globalThis }) {
  const names = Object.getOwnPropertyNames(streams).filter(name => /Stream|QueuingStrategy/.test(name));
  for (const name of names) Object.freeze(Object.freeze(streams[name]).prototype);
}
