import assert from 'node:assert/strict';
import { BUILDS, INTERFACES, instancesOf } from './support/interfaces.mjs';

const { getOwnPropertyDescriptor: descriptorOf, getOwnPropertyNames, getPrototypeOf } = Object;
const readOnly = value => ({ value, writable: false, enumerable: false, configurable: true });

function assertFunction(fn, name, length) {
  assert.deepEqual(descriptorOf(fn, 'name'), readOnly(name));
  assert.deepEqual(descriptorOf(fn, 'length'), readOnly(length), `the length of ${name}`);
}

function assertOperation(holder, name, length) {
  const { value, ...flags } = descriptorOf(holder, name);
  assert.deepEqual(flags, { writable: true, enumerable: true, configurable: true }, name);
  assertFunction(value, name, length);
}

for (const [file, build] of Object.entries(BUILDS)) {
  describe(`Web IDL shapes in ${file}`, () => {
    it('exports the thirteen interfaces and nothing else', () => {
      assert.deepEqual(Object.keys(build).sort(), Object.keys(INTERFACES).sort());
    });

    for (const [name, { length, attributes, operations }] of Object.entries(INTERFACES)) {
      it(`${name} has its members, with their names, lengths and descriptors`, () => {
        const { prototype } = build[name];
        assertFunction(build[name], name, length ?? 0);
        assert.equal(getPrototypeOf(build[name]), Function.prototype);
        assert.equal(getPrototypeOf(prototype), Object.prototype);
        assert.equal(descriptorOf(build[name], 'prototype').writable, false);
        assert.deepEqual(descriptorOf(prototype, 'constructor'), { ...readOnly(build[name]), writable: true });
        assert.deepEqual(descriptorOf(prototype, Symbol.toStringTag), readOnly(name));
        const members = ['constructor', ...attributes, ...Object.keys(operations)];
        assert.deepEqual(getOwnPropertyNames(prototype).sort(), members.sort());
        for (const [operation, arity] of Object.entries(operations)) assertOperation(prototype, operation, arity);
        for (const attribute of attributes) {
          const { get, ...flags } = descriptorOf(prototype, attribute);
          assert.deepEqual(flags, { set: undefined, enumerable: true, configurable: true });
          assertFunction(get, `get ${attribute}`, 0);
        }
      });
    }

    it('has one static operation, from()', () => {
      assertOperation(build.ReadableStream, 'from', 1);
      assert.deepEqual(Object.values(build).flatMap(Object.keys), ['from']);
    });

    it('makes Symbol.asyncIterator a hidden alias of values()', () => {
      const { prototype } = build.ReadableStream;
      assert.deepEqual(descriptorOf(prototype, Symbol.asyncIterator), {
        ...readOnly(prototype.values),
        writable: true,
      });
    });

    it('gives the iterator next(), return() and a class string', () => {
      const prototype = getPrototypeOf(new build.ReadableStream().values());
      assert.deepEqual(getOwnPropertyNames(prototype), ['next', 'return']);
      assertOperation(prototype, 'next', 0);
      assertOperation(prototype, 'return', 1);
      assert.deepEqual(descriptorOf(prototype, Symbol.toStringTag), readOnly('ReadableStream AsyncIterator'));
    });

    it("names the strategies' size functions", () => {
      const instances = instancesOf(build);
      assertFunction(instances.CountQueuingStrategy.size, 'size', 0);
      assertFunction(instances.ByteLengthQueuingStrategy.size, 'size', 1);
    });

    it('gives each object that it hands out the prototype of its interface', () => {
      const instances = instancesOf(build);
      for (const name of Object.keys(INTERFACES)) assert.equal(getPrototypeOf(instances[name]), build[name].prototype);
    });

    it('refuses to construct controllers and requests', () => {
      const instances = instancesOf(build);
      for (const [name, { length }] of Object.entries(INTERFACES)) {
        if (length === undefined) assert.throws(() => new build[name](instances.ReadableStream), TypeError);
      }
    });

    it('refuses a constructor called without new', () => {
      for (const Interface of Object.values(build)) assert.throws(() => Interface({ highWaterMark: 1 }), TypeError);
    });
  });
}
