/** https://webidl.spec.whatwg.org/#js-type-mapping, driven by the Standard's published IDL. */
import definitions from 'streams-idl';
import { isFixedLengthAndUnshared, viewSlots } from '../buffers';
import { convertToAsyncSequence } from './async-sequence';
import { Call, isObject, slotReader } from './ecmascript';
import { type PlatformObject, unwrap, wrap } from './platform-objects';
import { promiseRejectedWith, promiseResolvedWith } from './promises';
import type { Definition, Slot, Type } from './syntax';

/** The IDL value of a callback function type. Calling it is Web IDL's "invoke". */
export type Callback<Result> = (thisValue: unknown, ...args: unknown[]) => Result;

const named = new Map(definitions.map(definition => [definition.name, definition]));

export function definitionOf(name: string): Definition | undefined {
  return named.get(name);
}

function toEnforcedUnsignedLongLong(value: unknown): number {
  const number = +(value as number);
  if (!Number.isFinite(number)) throw new TypeError('The value is not a finite number');
  const integer = Math.trunc(number) + 0;
  if (integer < 0 || integer > Number.MAX_SAFE_INTEGER) throw new TypeError('The value is out of range');
  return integer;
}

function toArrayBufferView(value: unknown): ArrayBufferView {
  if (!ArrayBuffer.isView(value)) throw new TypeError('The value is not an ArrayBufferView');
  if (!isFixedLengthAndUnshared(viewSlots(value).buffer)) throw new TypeError('The buffer is shared or resizable');
  return value;
}

function toAbortSignal(value: unknown): unknown {
  try {
    slotReader(AbortSignal.prototype, 'aborted')(value);
  } catch {
    throw new TypeError('The value is not an AbortSignal');
  }
  return value;
}

function toCallback(value: unknown, returnType: Type, parameters: Slot[]): Callback<unknown> {
  if (typeof value !== 'function') throw new TypeError('The value is not a function');
  return (thisValue, ...args) => {
    try {
      const jsArgs = args.map((arg, index) => toJavaScript(arg, parameters[index].idlType));
      return toIdl(Call(value, thisValue, jsArgs), returnType);
    } catch (error) {
      if (returnType.generic !== 'Promise') throw error;
      // Web IDL would wrap this in a second promise. WPT's tee tests fail on the two microtasks that adds.
      return promiseRejectedWith(error);
    }
  };
}

export function toDictionary<Dictionary>(value: unknown, name: string): Dictionary {
  const definition = definitionOf(name);
  if (definition?.type !== 'dictionary') throw new Error(`The IDL has no dictionary ${name}`);
  if (!isObject(value) && value !== undefined && value !== null) throw new TypeError(`${name} is not an object`);
  const dictionary = Object.create(null);
  for (const member of [...definition.members].sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const memberValue = isObject(value) ? value[member.name] : undefined;
    if (memberValue !== undefined) dictionary[member.name] = toIdl(memberValue, member.idlType, member);
    else if (member.default !== null) dictionary[member.name] = defaultValue(member);
    else if (member.required) throw new TypeError(`${name} requires ${member.name}`);
  }
  return dictionary;
}

function defaultValue(slot: Slot): unknown {
  return slot.default === null ? undefined : toIdl(slot.default.value, slot.idlType, slot);
}

function toIdl(value: unknown, type: Type, slot?: Slot): unknown {
  if (type.generic === 'Promise') return promiseResolvedWith(value);
  if (type.generic === 'async_sequence') return convertToAsyncSequence(value);
  switch (type.idlType) {
    case 'any':
      return value;
    case 'boolean':
      return Boolean(value);
    case 'unrestricted double':
      return +(value as number);
    case 'unsigned long long':
      if (!slot?.extAttrs.some(({ name }) => name === 'EnforceRange')) break;
      return toEnforcedUnsignedLongLong(value);
    case 'object':
      if (!isObject(value)) throw new TypeError('The value is not an object');
      return value;
    case 'ArrayBufferView':
      return toArrayBufferView(value);
    case 'AbortSignal':
      return toAbortSignal(value);
  }
  const definition = definitionOf(type.idlType as string);
  switch (definition?.type) {
    case 'interface':
      return unwrap(value, definition.name);
    case 'dictionary':
      return toDictionary(value, definition.name);
    case 'callback':
      return toCallback(value, definition.idlType, definition.arguments);
    case 'enum': {
      const string = `${value}`;
      if (definition.values.some(allowed => allowed.value === string)) return string;
      throw new TypeError(`${string} is not a ${definition.name}`);
    }
  }
  throw new Error(`No conversion to the IDL type ${JSON.stringify(type)} is written`);
}

export function toJavaScript(value: unknown, type: Type): unknown {
  if (type.idlType === 'undefined') return undefined;
  if (type.nullable && value === null) return null;
  if (type.generic === 'sequence') return (value as unknown[]).map(item => toJavaScript(item, type.idlType[0] as Type));
  const definition = definitionOf(type.idlType as string);
  if (definition?.type === 'typedef') return toJavaScript(value, definition.idlType);
  // Every union in the Standard's IDL is one of interfaces.
  return type.union || definition?.type === 'interface' ? wrap(value as PlatformObject) : value;
}

export function requiredCount(parameters: Slot[]): number {
  return parameters.filter(parameter => !parameter.optional).length;
}

/** Overload resolution, for operations with one overload. */
export function convertArguments(args: unknown[], parameters: Slot[]): unknown[] {
  if (args.length < requiredCount(parameters)) throw new TypeError('Not enough arguments');
  return parameters.map((parameter, index) =>
    parameter.optional && args[index] === undefined
      ? defaultValue(parameter)
      : toIdl(args[index], parameter.idlType, parameter),
  );
}
