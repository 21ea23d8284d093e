// Finds the property names that the bundles may mangle, and chooses their short names.

import { readFileSync, readdirSync } from 'node:fs';
import { minify_sync as minify } from 'terser';
import ts from 'typescript';

const CORE = ['webidl', 'queue', 'readable', 'writable', 'transform', 'piping'];

/** The interfaces in these folders describe the host's objects, so only their classes count. */
const AROUND_THE_CORE = ['install', 'text'];

/** Names that the DOM has too, but that no bundle with the core reads from a host's object or shows to a host. */
const ONLY_OURS =
  'actions advance attributes destination emit end face finish head lock options parent queue resume source take wake'.split(
    ' ',
  );

/** Holds the host's classes in an object literal, whose keys are internal too. */
const HOST_TABLE = 'lib/install/replace/host.ts';

/** Commonest in our code first. */
const LETTERS = 'tesirnohaculdfvbwmygpSRATkOCWBLDjxEqIUMzVFNYPGQHZXJK_$';
const COMMON_LETTERS = 18;

/** The name at an index of an endless list. Pairs begin with a common letter, for which gzip has a short code. */
export function shortName(index) {
  if (index < LETTERS.length) return LETTERS[index];
  const rest = index - LETTERS.length;
  return LETTERS[rest % COMMON_LETTERS] + shortName(Math.floor(rest / COMMON_LETTERS));
}

const filesIn = folders =>
  folders
    .flatMap(folder => readdirSync(`lib/${folder}`, { recursive: true }).map(file => `lib/${folder}/${file}`))
    .filter(file => file.endsWith('.ts'))
    .sort();

function namedNodesOf(files) {
  const nodes = [];
  const visit = node => {
    if (node.name && ts.isIdentifier(node.name)) nodes.push(node);
    ts.forEachChild(node, visit);
  };
  for (const file of files) visit(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true));
  return nodes;
}

const nameOf = node => node.name.text;
const namesOf = nodes => [...new Set(nodes.map(nameOf))];
const isClassMember = node =>
  (ts.isClassLike(node.parent) && ts.isClassElement(node)) || ts.isParameterPropertyDeclaration(node, node.parent);
const isMember = node => isClassMember(node) || ts.isInterfaceDeclaration(node.parent);
const isPrivate = node => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
const namesFunction = node => ts.isFunctionLike(node) || ts.isFunctionLike(node.initializer);

/** Terser knows every name that JavaScript and the DOM use, and shows it by sparing them. */
function builtInAmong(names) {
  const { code } = minify(`x.${names.join('.')}`, { compress: false, mangle: { properties: { undeclared: true } } });
  const shortened = code.match(/[\w$]+/g).slice(1);
  return names.filter((name, index) => shortened[index] === name);
}

/** A class, and then the classes that it extends. */
function lineageOf(node, classes) {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
  return [node, ...classes.filter(other => nameOf(other) === base?.text).flatMap(other => lineageOf(other, classes))];
}

/**
 * Whether no object has both members, and no code looks for one on an object that has the other. Code may do that with
 * a public member of a related class, or with any member of an interface or a literal.
 */
function areApart(members, classes) {
  const [a, b] = members.map(member => isClassMember(member) && ts.findAncestor(member, ts.isClassDeclaration));
  if (!a || !b) return false;
  const [aLineage, bLineage] = [lineageOf(a, classes), lineageOf(b, classes)];
  if (members.every(isPrivate)) return !aLineage.includes(b) && !bLineage.includes(a);
  return aLineage.at(-1) !== bLineage.at(-1);
}

/** The commonest names become the shortest, and those that are always apart share one, which gzips better. */
function shorten(names, nodes) {
  const classes = nodes.filter(ts.isClassDeclaration);
  const members = nodes.filter(
    node => isClassMember(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node),
  );
  const canShare = (a, b) => areApart([a, b], classes);
  const uses = new Map(names.map(name => [name, nodes.filter(node => nameOf(node) === name).length]));

  const groups = [];
  const shortNames = new Map();
  for (const name of names.toSorted((a, b) => uses.get(b) - uses.get(a))) {
    const declarations = members.filter(member => nameOf(member) === name);
    let index = groups.findIndex(group => group.every(a => declarations.every(b => canShare(a, b))));
    if (index < 0) index = groups.push([]) - 1;
    groups[index].push(...declarations);
    shortNames.set(name, shortName(index));
  }
  return shortNames;
}

/**
 * The short names of the properties that our records declare, unless the public API, lib/protocol.ts, JavaScript or the
 * DOM has them too. `fields` hold plain values, and `methods` also lend their names to functions.
 * `inventions` lists the short names that mean nothing else in the source.
 */
export function internalNames() {
  const core = namedNodesOf(filesIn(CORE));
  const around = namedNodesOf(filesIn(AROUND_THE_CORE));
  const members = [
    ...core.filter(isMember),
    ...around.filter(isClassMember),
    ...namedNodesOf([HOST_TABLE]).filter(ts.isPropertyAssignment),
  ];
  const visible = [
    ...namesOf(namedNodesOf(['lib/types.ts', 'lib/protocol.ts']).filter(isMember)),
    ...builtInAmong(namesOf(members)).filter(name => !ONLY_OURS.includes(name)),
  ];
  const internal = namesOf(members).filter(name => !visible.includes(name));
  const nodes = [...core, ...around, ...namedNodesOf(filesIn(['classes']))];
  const shortNames = [...shorten(internal, nodes)];
  const methods = namesOf(members.filter(namesFunction));
  const written = namesOf(nodes);
  return {
    inventions: [...new Set(shortNames.map(([, short]) => short))].filter(short => !written.includes(short)),
    fields: new Map(shortNames.filter(([name]) => !methods.includes(name))),
    methods: new Map(shortNames.filter(([name]) => methods.includes(name))),
  };
}
