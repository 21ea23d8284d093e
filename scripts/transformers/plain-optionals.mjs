// Rewrites `?.`, `??` and `??=` after a record or its field as one comparison with undefined. A general compiler must allow for
// a getter and for null, and so spends a variable and a slower test on each.

import ts from 'typescript';

const { QuestionQuestionToken, QuestionQuestionEqualsToken, ThisKeyword } = ts.SyntaxKind;

const isFirstLink = link => !ts.isOptionalChain(link.expression);
const isLastLink = link => !(ts.isOptionalChain(link.parent) && link.parent.expression === link);
const baseOf = link => (isFirstLink(link) ? link.expression : baseOf(link.expression));

const isObjectOrUndefined = type =>
  (type.isUnion() ? type.types : [type]).every(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Undefined));

/**
 * `fields` has the names of the properties that only we set, and that are never getters. `trustsVariables`
 * is for files whose types are true of every value.
 */
export function plainOptionals(checker, fields, trustsVariables) {
  const isVariable = node => ts.isIdentifier(node) || node.kind === ThisKeyword;
  const isField = node =>
    ts.isPropertyAccessExpression(node) &&
    !ts.isOptionalChain(node) &&
    fields.has(node.name.text) &&
    (isVariable(node.expression) || isField(node.expression));
  const isPlain = node =>
    (isField(node) || (trustsVariables && ts.isIdentifier(node))) &&
    isObjectOrUndefined(checker.getTypeAtLocation(node));

  return context => {
    const { factory } = context;
    const isDefined = field => factory.createStrictInequality(field, factory.createVoidZero());
    const choose = (field, ifDefined, otherwise) =>
      factory.createConditionalExpression(isDefined(field), undefined, ifDefined, undefined, otherwise);

    /** A chain without its first `?.`. */
    function required(link) {
      const base = isFirstLink(link) ? link.expression : required(link.expression);
      const token = isFirstLink(link) ? undefined : link.questionDotToken;
      const [kind, ...start] = token || ts.isOptionalChain(base) ? ['Chain', base, token] : ['Expression', base];
      if (ts.isPropertyAccessExpression(link)) return factory[`createPropertyAccess${kind}`](...start, link.name);
      if (ts.isCallExpression(link)) return factory[`createCall${kind}`](...start, [], link.arguments.map(visit));
      return factory[`createElementAccess${kind}`](...start, visit(link.argumentExpression));
    }

    function rewrite(node) {
      // A node that an earlier transformer has changed has no parent.
      const original = ts.getOriginalNode(node);
      if (ts.isOptionalChain(node) && isLastLink(original) && isPlain(baseOf(node))) {
        return ts.isExpressionStatement(original.parent)
          ? factory.createLogicalAnd(isDefined(baseOf(node)), required(node))
          : choose(baseOf(node), required(node), factory.createVoidZero());
      }
      const { left, operatorToken, right } = ts.isBinaryExpression(node) ? node : {};
      if (operatorToken?.kind === QuestionQuestionToken && isPlain(left)) return choose(left, left, visit(right));
      if (operatorToken?.kind === QuestionQuestionEqualsToken && isPlain(left)) {
        return choose(left, left, factory.createAssignment(left, visit(right)));
      }
      return undefined;
    }

    const visit = node => rewrite(node) ?? ts.visitEachChild(node, visit, context);
    return file => ts.visitEachChild(file, visit, context);
  };
}
