/** Smaller programs to try in place of a failing one. */
import type { Expression, Program, Statement } from './program';

function* without<T>(items: T[]): Generator<T[]> {
  for (let i = items.length - 1; i >= 0; i--) yield items.filter((_, index) => index !== i);
}

function* withOneSmaller<T>(items: T[], smaller: (item: T) => Iterable<T>): Generator<T[]> {
  for (let i = 0; i < items.length; i++) {
    for (const replacement of smaller(items[i])) yield items.map((item, index) => (index === i ? replacement : item));
  }
}

function* smallerExpressions(node: Expression): Generator<Expression> {
  switch (node.kind) {
    case 'get':
      for (const object of smallerExpressions(node.object)) yield { ...node, object };
      break;
    case 'call':
    case 'new':
      if (node.kind === 'call') {
        const { callee } = node;
        if (callee.kind === 'get' && callee.key === 'then') yield callee.object;
        if (callee.kind === 'name' && callee.name === 'spy' && node.args.length === 2) yield node.args[1];
        for (const smaller of smallerExpressions(callee)) yield { ...node, callee: smaller };
      }
      if (node.args.length > (node.kind === 'call' && node.callee.kind === 'name' ? 1 : 0)) {
        yield { ...node, args: node.args.slice(0, -1) };
      }
      for (const args of withOneSmaller(node.args, smallerExpressions)) yield { ...node, args };
      break;
    case 'object':
      for (const members of without(node.members)) yield { ...node, members };
      for (const members of withOneSmaller(node.members, smallerMembers)) yield { ...node, members };
      break;
    case 'array':
      for (const items of without(node.items)) yield { ...node, items };
      for (const items of withOneSmaller(node.items, smallerExpressions)) yield { ...node, items };
      break;
    case 'assign':
      for (const value of smallerExpressions(node.value)) yield { ...node, value };
      break;
    case 'function':
      for (const body of without(node.body)) yield { ...node, body };
      for (const body of withOneSmaller(node.body, smallerStatements)) yield { ...node, body };
      if (node.result === undefined) break;
      yield { kind: 'function', params: node.params, body: node.body };
      for (const result of smallerExpressions(node.result)) yield { ...node, result };
  }
}

function* smallerMembers({ key, value }: { key: string; value: Expression }) {
  for (const smaller of smallerExpressions(value)) yield { key, value: smaller };
}

function* smallerStatements<Node extends Statement>(node: Node): Generator<Node> {
  if (node.kind === 'ticks' && node.count > 0) yield { ...node, count: node.count - 1 };
  if (node.kind !== 'step') return;
  for (const expression of smallerExpressions(node.expression)) yield { ...node, expression };
}

export function* smallerPrograms(program: Program): Generator<Program> {
  const { statements, piped } = program;
  for (
    let length = statements.length >> 1;
    length < statements.length - 1;
    length = (length + statements.length + 1) >> 1
  ) {
    yield { ...program, statements: statements.slice(0, length) };
  }
  for (let i = statements.length - 1; i >= 0; i--) {
    // Merging two turns would make their steps race the pipe.
    const separatesSteps = statements[i - 1]?.kind === 'step' && statements[i + 1]?.kind === 'step';
    if (piped && statements[i].kind === 'settle' && separatesSteps) continue;
    yield { ...program, statements: statements.filter((_, index) => index !== i) };
  }
  for (const smaller of withOneSmaller(statements, smallerStatements)) yield { ...program, statements: smaller };
}
