/** Prints a program as an ES module that needs nothing else, and that prints the trace the interpreter records. */
import {
  CLASS_NAMES,
  END_OF_SYNCHRONOUS_PART,
  END_OF_TURN,
  UNHANDLED,
  type Expression,
  type Program,
  type Statement,
} from './program';

/** Defined by scripts/build.mjs: the JavaScript text of each declaration in helpers.ts, by name. */
declare const HELPER_SOURCES: Record<string, string>;

const INLINE_WIDTH = 80;
const VARIABLE_NAME = /^[rwts]\d/;

const PRELUDE: Record<string, string> = {
  log: 'const log = console.log;',
  settle: `async function settle() {
  log('${END_OF_SYNCHRONOUS_PART}');
  await new Promise(resolve => setTimeout(resolve, 10));
  log('${END_OF_TURN}');
}`,
  ...HELPER_SOURCES,
};

const CAPTURE_REJECTIONS = `const report = reason => log(\`${UNHANDLED} \${show(reason)}\`);
if (globalThis.process?.on) process.on('unhandledRejection', report).on('rejectionHandled', () => {});
else addEventListener('unhandledrejection', event => (event.preventDefault(), report(event.reason)));`;

const indent = (text: string): string => text.replace(/^/gm, '  ');
const mentions = (text: string, name: string): boolean => new RegExp(`(?<![.\\w'])${name}\\b`).test(text);

function printList(open: string, items: string[], close: string, padding = ''): string {
  const inline = items.join(', ');
  if (items.length === 0) return open + close;
  if (inline.length <= INLINE_WIDTH && !inline.includes('\n')) return open + padding + inline + padding + close;
  return `${open}\n${indent(items.join(',\n'))},\n${close}`;
}

function printString(text: string): string {
  return /^[\w #.]*$/.test(text) ? `'${text}'` : JSON.stringify(text);
}

class Printer {
  readonly variables = new Set<string>();

  statement(node: Statement): string {
    if (node.kind === 'settle') return 'await settle();';
    if (node.kind === 'ticks') return `await ticks(${node.count});`;
    const body = node.discard ? `void (${this.expression(node.expression)})` : this.operand(node.expression);
    return `step(${printString(node.label)}, () => ${body});`;
  }

  private operand(node: Expression): string {
    const text = this.expression(node);
    return ['assign', 'object', 'function'].includes(node.kind) ? `(${text})` : text;
  }

  private name(name: string): string {
    if (VARIABLE_NAME.test(name)) this.variables.add(name);
    return name;
  }

  private expression(node: Expression): string {
    const all = (nodes: Expression[]) => nodes.map(item => this.expression(item));
    switch (node.kind) {
      case 'literal':
        return typeof node.value === 'string' ? printString(node.value) : String(node.value);
      case 'name':
        return this.name(node.name);
      case 'get':
        return `${this.operand(node.object)}.${node.key}`;
      case 'call':
        return `${this.operand(node.callee)}(${all(node.args).join(', ')})`;
      case 'new':
        return `new ${node.name}(${all(node.args).join(', ')})`;
      case 'object': {
        const members = node.members.map(({ key, value }) => `${key}: ${this.expression(value)}`);
        return printList('{', members, '}', ' ');
      }
      case 'array':
        return printList('[', all(node.items), ']');
      case 'assign': {
        const names = node.names.map(name => this.name(name)).join(', ');
        return `${node.names.length === 1 ? names : `[${names}]`} = ${this.expression(node.value)}`;
      }
      case 'function': {
        const head = `${node.params.length === 1 ? node.params[0] : `(${node.params.join(', ')})`} =>`;
        if (node.body.length === 0) return `${head} ${node.result ? this.operand(node.result) : '{}'}`;
        const lines = node.body.map(step => this.statement(step));
        if (node.result) lines.push(`return ${this.expression(node.result)};`);
        return `${head} {\n${indent(lines.join('\n'))}\n}`;
      }
    }
  }
}

function preludeFor(code: string): string[] {
  const needed = new Set<string>();
  const visit = (text: string): void => {
    for (const name of Object.keys(PRELUDE)) {
      if (needed.has(name) || !mentions(text, name)) continue;
      needed.add(name);
      visit(PRELUDE[name]);
    }
  };
  visit(code);
  return Object.keys(PRELUDE).flatMap(name => (needed.has(name) ? [PRELUDE[name]] : []));
}

export interface ScriptOptions {
  /** A module to import the classes from. Without it the script uses the engine's own. */
  importFrom?: string;
  /** Lines for a comment at the top. */
  comment?: string[];
  /** Whether the script logs unhandled rejections. The default is true. */
  captureRejections?: boolean;
}

export function printScript(program: Program, options: ScriptOptions = {}): string {
  const printer = new Printer();
  const statements = [...program.statements, { kind: 'settle' } as const];
  const body = statements.map(statement => printer.statement(statement)).join('\n');
  const capture = options.captureRejections === false ? '' : CAPTURE_REJECTIONS;
  const classes = CLASS_NAMES.filter(name => mentions(body, name)).join(', ');
  const prelude = preludeFor(body + capture);
  // Functions are hoisted, so they go last and the program comes first.
  const constants = prelude.filter(text => text.startsWith('const '));
  const sections = [
    (options.comment ?? []).flatMap(text => text.split(/[\n\r\u2028\u2029]/)).map(line => `// ${line}`),
    [
      options.importFrom === undefined ? '' : `import { ${classes} } from ${JSON.stringify(options.importFrom)};`,
      ...constants,
      capture,
    ],
    [printer.variables.size === 0 ? '' : `let ${[...printer.variables].join(', ')};`, body],
    prelude.filter(text => !constants.includes(text)),
  ];
  const paragraphs = sections.map(lines => lines.filter(Boolean).join('\n'));
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
