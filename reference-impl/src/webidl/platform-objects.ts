/** The link between the objects that programs hold and the records, with internal slots, that operations work on. */

const records = new WeakMap<object, PlatformObject>();
const prototypes = new Map<string, object>();

export abstract class PlatformObject {
  abstract readonly interfaceName: string;
  wrapper: object | undefined;
}

export function registerPrototype(interfaceName: string, prototype: object): void {
  prototypes.set(interfaceName, prototype);
}

export function wrap(record: PlatformObject, prototype = prototypes.get(record.interfaceName)!): object {
  if (record.wrapper === undefined) {
    record.wrapper = Object.create(prototype) as object;
    records.set(record.wrapper, record);
  }
  return record.wrapper;
}

export function unwrap(value: unknown, interfaceName: string): PlatformObject {
  const record = records.get(value as object);
  if (record?.interfaceName !== interfaceName) throw new TypeError(`The value is not a ${interfaceName}`);
  return record;
}
