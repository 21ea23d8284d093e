// Finds the property names that the bundles may mangle.

import { readFileSync, readdirSync } from 'node:fs';
import ts from 'typescript';

const CORE = ['webidl', 'queue', 'readable', 'writable', 'transform', 'piping'].map(folder => `lib/${folder}`);

const isFunction = node => !!node && ts.isFunctionLike(node);

/** Each property that a file's classes and interfaces declare, and whether it lends its name to a function. */
function membersOf(file) {
  const members = [];
  const visit = node => {
    const isMember =
      ts.isClassElement(node) ||
      (ts.isTypeElement(node) && ts.isInterfaceDeclaration(node.parent)) ||
      ts.isParameterPropertyDeclaration(node, node.parent ?? node);
    if (isMember && node.name && ts.isIdentifier(node.name)) {
      members.push({ name: node.name.text, namesFunction: isFunction(node) || isFunction(node.initializer) });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true));
  return members;
}

function membersIn(paths) {
  const filesIn = path =>
    path.endsWith('.ts') ? [path] : readdirSync(path, { recursive: true }).map(file => `${path}/${file}`);
  return paths
    .flatMap(filesIn)
    .filter(file => file.endsWith('.ts'))
    .flatMap(membersOf);
}

const namesOf = members => members.map(({ name }) => name);
const matching = names => new RegExp(`^(${[...new Set(names)].join('|')})$`);

/**
 * Matches the property names that are safe to mangle: those declared by the core's records, unless the public API or
 * lib/protocol.ts declares them too. Terser also spares every name that JavaScript or the DOM uses.
 */
export function internalNames() {
  const visible = namesOf(membersIn(['lib/types.ts', 'lib/protocol.ts']));
  const internal = membersIn(CORE).filter(({ name }) => !visible.includes(name));
  const methods = namesOf(internal.filter(({ namesFunction }) => namesFunction));
  return { methods: matching(methods), fields: matching(namesOf(internal).filter(name => !methods.includes(name))) };
}
