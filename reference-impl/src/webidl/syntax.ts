/** The parts of webidl2's syntax tree that the Streams Standard's IDL uses. */

export interface Type {
  generic: string;
  nullable: boolean;
  union: boolean;
  idlType: string | Type[];
  extAttrs: { name: string }[];
}

/** An argument or a dictionary member. */
export interface Slot {
  name: string;
  idlType: Type;
  extAttrs: { name: string }[];
  optional?: boolean;
  required?: boolean;
  default: { type: string; value?: unknown } | null;
}

export type Member =
  | { type: 'constructor'; arguments: Slot[] }
  | { type: 'attribute'; name: string; idlType: Type }
  | { type: 'operation'; name: string; idlType: Type; arguments: Slot[]; special: string }
  | { type: 'async_iterable'; arguments: Slot[] };

export type Definition =
  | { type: 'interface' | 'interface mixin'; name: string; members: Member[] }
  | { type: 'includes'; name?: undefined; target: string; includes: string }
  | { type: 'dictionary'; name: string; members: Slot[] }
  | { type: 'enum'; name: string; values: { value: string }[] }
  | { type: 'typedef'; name: string; idlType: Type }
  | { type: 'callback'; name: string; idlType: Type; arguments: Slot[] };
