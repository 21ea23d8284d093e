/** Shorthands for writing programs. Where an expression is wanted, a primitive or an array stands for its literal. */
import type { Expression, Statement, Step } from '../program';

export type Operand = Expression | string | number | boolean | null | undefined | Operand[];

export const SETTLE: Statement = { kind: 'settle' };

export const name = (name: string): Expression => ({ kind: 'name', name });

export function expression(operand: Operand): Expression {
  if (Array.isArray(operand)) return { kind: 'array', items: operand.map(expression) };
  if (typeof operand === 'object' && operand !== null) return operand;
  // JSON has no undefined, NaN or Infinity.
  if (operand === undefined || (typeof operand === 'number' && !Number.isFinite(operand))) return name(String(operand));
  return { kind: 'literal', value: operand };
}

export function get(object: Expression | string, key: string): Expression {
  return { kind: 'get', object: typeof object === 'string' ? name(object) : object, key };
}

function argumentList(args: Operand[]): Expression[] {
  while (args.length > 0 && args[args.length - 1] === undefined) args.pop();
  return args.map(expression);
}

export function invoke(object: Expression | string, method: string, ...args: Operand[]): Expression {
  return { kind: 'call', callee: get(object, method), args: argumentList(args) };
}

export function call(callee: string, ...args: Operand[]): Expression {
  return { kind: 'call', callee: name(callee), args: argumentList(args) };
}

export function construct(name: string, ...args: Operand[]): Expression {
  return { kind: 'new', name, args: argumentList(args) };
}

/** Members that are undefined are left out. */
export function object(members: Record<string, Operand>): Expression {
  const present = Object.keys(members).filter(key => members[key] !== undefined);
  return { kind: 'object', members: present.map(key => ({ key, value: expression(members[key]) })) };
}

export function assign(names: string | string[], value: Expression): Expression {
  return { kind: 'assign', names: typeof names === 'string' ? [names] : names, value };
}

export function arrow(params: string[], body: Step[], result?: Operand): Expression {
  const node = { kind: 'function', params, body } as const;
  return result === undefined ? node : { ...node, result: expression(result) };
}
