// Rearranges a minified script so that it gzips better, without changing what it does.

import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';

/** How many of the most similar declarations a function is tried after. */
const PLACES_TRIED = 8;

const FRAGMENT_LENGTH = 10;

export function* nodesIn(node) {
  yield node;
  for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') yield* nodesIn(child);
}

/** The body of the function that holds a script's own code. */
function mainBlock(program) {
  const blocks = [...nodesIn(program)].filter(({ type }) => type === 'BlockStatement');
  return blocks.reduce((a, b) => (b.body.length > a.body.length ? b : a));
}

/** A top-level statement, or one constant of a `const`. */
function toPiece(node, code) {
  const text = code.slice(node.start, node.end);
  const fragments = Array.from(text, (_, index) => text.slice(index, index + FRAGMENT_LENGTH));
  return { node, text, fragments: new Set(fragments), isConstant: node.type === 'VariableDeclarator' };
}

/** Whether declaring it runs no code and reads no variable. */
const isMovable = ({ node }) =>
  node.type === 'FunctionDeclaration' || ['ArrowFunctionExpression', 'Literal'].includes(node.init?.type);

function likeness(a, b) {
  let shared = 0;
  for (const fragment of a.fragments) if (b.fragments.has(fragment)) shared++;
  return shared;
}

function gzippedSize(pieces) {
  const lead = (piece, previous) => (!piece.isConstant ? ';' : previous?.isConstant ? ',' : ';const ');
  return gzipSync(pieces.map((piece, index) => lead(piece, pieces[index - 1]) + piece.text).join('')).length;
}

/**
 * Moves each function or literal next to similar code, if that saves bytes. None comes later than the first other
 * statement that followed it, since that may be where it is first used.
 */
function arrange(pieces) {
  const others = pieces.filter(piece => !isMovable(piece));
  let best = [...pieces.filter(isMovable), ...others];
  let bestSize = gzippedSize(best);
  for (const piece of pieces.filter(isMovable)) {
    const rest = best.filter(other => other !== piece);
    const deadline = pieces.slice(pieces.indexOf(piece)).find(other => !isMovable(other));
    const places = rest
      .slice(0, deadline && rest.indexOf(deadline))
      .map((other, index) => ({ index, score: likeness(piece, other) }))
      .sort((a, b) => b.score - a.score);
    for (const { index } of places.slice(0, PLACES_TRIED)) {
      const order = rest.toSpliced(index + 1, 0, piece);
      const size = gzippedSize(order);
      if (size < bestSize) [best, bestSize] = [order, size];
    }
  }
  return best;
}

/** Moves each member of a class to its start, its end or its middle, or by one place, if that saves bytes. */
function arrangeMembers(piece, pieces, code) {
  const { node } = piece;
  const { body } = node.init;
  const sizeWith = members => {
    const texts = members.map(({ start, end }) => code.slice(start, end));
    piece.text = `${code.slice(node.start, body.start)}{${texts.join('')}}`;
    return gzippedSize(pieces);
  };
  let bestSize = sizeWith(body.body);
  for (const member of body.body) {
    const rest = body.body.filter(other => other !== member);
    const index = body.body.indexOf(member);
    for (const place of new Set([0, rest.length, rest.length >> 1, Math.max(index - 1, 0), index + 1])) {
      const order = rest.toSpliced(place, 0, member);
      const size = sizeWith(order);
      if (size < bestSize) [body.body, bestSize] = [order, size];
    }
  }
  sizeWith(body.body);
}

function toStatements(pieces) {
  const statements = [];
  for (const [index, { node, isConstant }] of pieces.entries()) {
    if (!isConstant) statements.push(node);
    else if (pieces[index - 1]?.isConstant) statements.at(-1).declarations.push(node);
    else statements.push({ ...node, type: 'VariableDeclaration', kind: 'const', declarations: [node] });
  }
  return statements;
}

/**
 * The syntax tree of `code`, rearranged. Its nodes keep their places in `code`, for the source map. A class is taken to be
 * internal, so that no program sees the order of its members, if one of them is named in `properties`.
 */
export function arranged(code, sourceFile, properties) {
  const program = parse(code, { ecmaVersion: 2018, locations: true, sourceFile });
  const block = mainBlock(program);
  const directives = block.body.filter(({ directive }) => directive);
  const pieces = block.body
    .slice(directives.length)
    .flatMap(statement => (statement.kind === 'const' ? statement.declarations : statement))
    .map(node => toPiece(node, code));
  // Only at the top level does an engine gain by `const`.
  for (const { node } of pieces) for (const inner of nodesIn(node)) if (inner.kind === 'const') inner.kind = 'let';
  const order = arrange(pieces);
  const isInternalClass = ({ node: { init } }) =>
    init?.type === 'ClassExpression' && init.body.body.some(({ key }) => properties.includes(key.name));
  for (const piece of order.filter(isInternalClass)) arrangeMembers(piece, order, code);
  block.body = [...directives, ...toStatements(order)];
  return program;
}
