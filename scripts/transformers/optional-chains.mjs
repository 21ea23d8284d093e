// Takes apart chains such as `a?.b.c()`, in which each access or call is a link.

import ts from 'typescript';

const isFirstLink = link => !ts.isOptionalChain(link.expression);

export const isLastLink = link => !(ts.isOptionalChain(link.parent) && link.parent.expression === link);

/** What the first `?.` tests. */
export const baseOf = link => (isFirstLink(link) ? link.expression : baseOf(link.expression));

/** The chain without its first `?.`. Its arguments and keys go through `visit`. */
export function withoutFirstCheck(link, factory, visit) {
  const base = isFirstLink(link) ? link.expression : withoutFirstCheck(link.expression, factory, visit);
  const token = isFirstLink(link) ? undefined : link.questionDotToken;
  const [kind, ...start] = token || ts.isOptionalChain(base) ? ['Chain', base, token] : ['Expression', base];
  if (ts.isPropertyAccessExpression(link)) return factory[`createPropertyAccess${kind}`](...start, link.name);
  if (ts.isCallExpression(link)) return factory[`createCall${kind}`](...start, [], link.arguments.map(visit));
  return factory[`createElementAccess${kind}`](...start, visit(link.argumentExpression));
}
