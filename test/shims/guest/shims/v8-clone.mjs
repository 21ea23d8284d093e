export function install() {
  const { deserialize, serialize } = process.getBuiltinModule('node:v8');
  globalThis.structuredClone = value => deserialize(serialize(value));
}
