import { ok } from '../check.mjs';

/** Everything that a script could have replaced or wrapped. */
function snapshot() {
  const names = Object.getOwnPropertyNames(globalThis).filter(name =>
    /Stream|^(Request|Response|Blob|MessagePort|fetch|structuredClone|postMessage)$/.test(name),
  );
  names.sort();
  const members = object => Object.values(Object.getOwnPropertyDescriptors(object ?? {})).map(d => d.value ?? d.get);
  return names.flatMap(name => [globalThis[name], ...members(globalThis[name]?.prototype)].map(part => [name, part]));
}

export default {
  async 'loading the script again changes nothing'({ loadScript, scripts }) {
    const before = snapshot();
    for (const script of scripts) await loadScript(script);
    snapshot().forEach(([name, part], index) => ok(Object.is(part, before[index][1]), `${name} is as it was`));
  },
};
