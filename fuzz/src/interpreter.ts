import * as helpers from './helpers';
import { log, startTrace } from './log';
import {
  checkProgram,
  CLASS_NAMES,
  END_OF_SYNCHRONOUS_PART,
  END_OF_TURN,
  UNHANDLED,
  type Expression,
  type Implementation,
  type Program,
  type Step,
  type Trace,
} from './program';

/** What the fuzzer needs from the engine that it runs in. */
export interface Host {
  /** Resolves in a later task, once every microtask has run and every unhandled rejection has been reported. */
  settle(): Promise<unknown>;
  /** Sends unhandled rejections to the listener, in place of their usual effect, until the result is called. */
  captureUnhandledRejections(listener: (reason: unknown) => void): () => void;
}

type Callable = ((...args: unknown[]) => unknown) & (new (...args: unknown[]) => unknown);
type Parameters = { names: string[]; values: unknown[]; outer: Parameters } | undefined;

class Interpreter {
  private readonly variables = new Map<string, unknown>();

  constructor(implementation: Implementation) {
    for (const name of CLASS_NAMES) this.variables.set(name, implementation[name]);
  }

  perform({ label, expression, discard }: Step, parameters?: Parameters): void {
    helpers.step(label, () => {
      const value = this.evaluate(expression, parameters);
      return discard ? undefined : value;
    });
  }

  private lookUp(name: string, parameters: Parameters): unknown {
    for (let scope = parameters; scope !== undefined; scope = scope.outer) {
      if (scope.names.includes(name)) return scope.values[scope.names.indexOf(name)];
    }
    if (this.variables.has(name)) return this.variables.get(name);
    return Reflect.get(helpers, name) ?? Reflect.get(globalThis, name);
  }

  private evaluateAll(nodes: Expression[], parameters: Parameters): unknown[] {
    return nodes.map(node => this.evaluate(node, parameters));
  }

  private evaluate(node: Expression, parameters: Parameters): unknown {
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'name':
        return this.lookUp(node.name, parameters);
      case 'get':
        return (this.evaluate(node.object, parameters) as Record<string, unknown>)[node.key];
      case 'call': {
        const { callee } = node;
        const receiver = callee.kind === 'get' ? this.evaluate(callee.object, parameters) : undefined;
        const method =
          callee.kind === 'get' ? (receiver as Record<string, unknown>)[callee.key] : this.evaluate(callee, parameters);
        return Reflect.apply(method as Callable, receiver, this.evaluateAll(node.args, parameters));
      }
      case 'new':
        return new (this.lookUp(node.name, parameters) as Callable)(...this.evaluateAll(node.args, parameters));
      case 'object': {
        const object: Record<string, unknown> = {};
        for (const { key, value } of node.members) object[key] = this.evaluate(value, parameters);
        return object;
      }
      case 'array':
        return this.evaluateAll(node.items, parameters);
      case 'assign': {
        const value = this.evaluate(node.value, parameters);
        const values = node.names.length === 1 ? [value] : [...(value as unknown[])];
        node.names.forEach((name, index) => this.variables.set(name, values[index]));
        return value;
      }
      case 'function':
        return (...values: unknown[]) => {
          const inner = { names: node.params, values, outer: parameters };
          for (const step of node.body) this.perform(step, inner);
          return node.result && this.evaluate(node.result, inner);
        };
    }
  }
}

/** Runs a program and returns what it saw. Unhandled rejections belong to the whole realm, so run one at a time. */
export async function run(program: Program, implementation: Implementation, host: Host): Promise<Trace> {
  checkProgram(program);
  const interpreter = new Interpreter(implementation);
  const trace = startTrace();
  helpers.held.length = 0;
  const stopCapturing = host.captureUnhandledRejections(reason => log(`${UNHANDLED} ${helpers.show(reason)}`));
  try {
    for (const statement of [...program.statements, { kind: 'settle' } as const]) {
      if (statement.kind === 'step') {
        interpreter.perform(statement);
      } else if (statement.kind === 'ticks') {
        await helpers.ticks(statement.count);
      } else {
        log(END_OF_SYNCHRONOUS_PART);
        await host.settle();
        log(END_OF_TURN);
      }
    }
  } finally {
    stopCapturing();
    startTrace();
  }
  return trace;
}
