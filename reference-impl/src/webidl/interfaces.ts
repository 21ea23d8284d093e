/** https://webidl.spec.whatwg.org/#js-interfaces, driven by the Standard's published IDL. */
import definitions from 'streams-idl';
import { defineAsyncIterator, type IterationSteps } from './async-iterator';
import { convertArguments, definitionOf, requiredCount, toJavaScript } from './conversions';
import { Call, isObject } from './ecmascript';
import { type PlatformObject, registerPrototype, unwrap, wrap } from './platform-objects';
import { promiseRejectedWith } from './promises';
import type { Member, Type } from './syntax';

function membersOf(name: string): Member[] {
  const definition = definitionOf(name);
  if (definition?.type !== 'interface' && definition?.type !== 'interface mixin') {
    throw new Error(`The IDL has no interface ${name}`);
  }
  const mixedIn = definitions.flatMap(d => (d.type === 'includes' && d.target === name ? membersOf(d.includes) : []));
  return [...definition.members, ...mixedIn];
}

function setNameAndLength<F extends object>(fn: F, name: string, length: number): F {
  return Object.defineProperties(fn, { length: { value: length }, name: { value: name } });
}

function createFunction(
  name: string,
  length: number,
  returnType: Type | undefined,
  steps: (thisValue: unknown, args: unknown[]) => unknown,
): () => unknown {
  // Method syntax gives a function that takes `this` yet is not a constructor.
  const { method } = {
    method(this: unknown, ...args: unknown[]): unknown {
      try {
        const result = steps(this, args);
        return returnType === undefined ? result : toJavaScript(result, returnType);
      } catch (error) {
        if (returnType?.generic === 'Promise') return promiseRejectedWith(error);
        throw error;
      }
    },
  };
  return setNameAndLength(method, name, length);
}

function callSteps(target: object, name: string, args: unknown[]): unknown {
  return Call(Reflect.get(target, name), target, args);
}

/**
 * Makes the interface object for a class of records. The class has a getter or method named for each IDL member,
 * `constructorSteps` if the interface has a constructor, and `iteratorInitializationSteps` if it is iterable.
 */
export function defineInterface(Record: new () => PlatformObject): unknown {
  const name = new Record().interfaceName;
  const members = membersOf(name);
  const parameters = members.find(member => member.type === 'constructor')?.arguments;

  function Interface(...args: unknown[]): object {
    if (parameters === undefined) throw new TypeError('Illegal constructor');
    if (new.target === undefined) throw new TypeError(`${name} must be called with new`);
    const values = convertArguments(args, parameters);
    const targetPrototype: unknown = new.target.prototype;
    const record = new Record();
    const wrapper = wrap(record, isObject(targetPrototype) ? targetPrototype : prototype);
    callSteps(record, 'constructorSteps', values);
    return wrapper;
  }
  const prototype: object = Interface.prototype;
  registerPrototype(name, prototype);
  Object.defineProperty(Interface, 'prototype', { writable: false });
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });

  for (const member of members) {
    if (member.type === 'attribute') {
      const get = createFunction(`get ${member.name}`, 0, member.idlType, thisValue =>
        Reflect.get(unwrap(thisValue, name), member.name),
      );
      Object.defineProperty(prototype, member.name, { get, enumerable: true, configurable: true });
    } else if (member.type === 'operation') {
      const isStatic = member.special === 'static';
      const method = createFunction(member.name, requiredCount(member.arguments), member.idlType, (thisValue, args) =>
        callSteps(isStatic ? Record : unwrap(thisValue, name), member.name, convertArguments(args, member.arguments)),
      );
      Reflect.set(isStatic ? Interface : prototype, member.name, method);
    } else if (member.type === 'async_iterable') {
      const createIterator = defineAsyncIterator(name);
      const values = createFunction('values', 0, undefined, (thisValue, args) => {
        const record = unwrap(thisValue, name);
        const idlArgs = convertArguments(args, member.arguments);
        return createIterator(callSteps(record, 'iteratorInitializationSteps', idlArgs) as IterationSteps);
      });
      Reflect.set(prototype, 'values', values);
      Object.defineProperty(prototype, Symbol.asyncIterator, { value: values, writable: true, configurable: true });
    }
  }
  return setNameAndLength(Interface, name, requiredCount(parameters ?? []));
}
