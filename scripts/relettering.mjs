// Swaps the names of a minified script's variables and internal properties wherever that makes it gzip better.

import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import { analyze } from 'eslint-scope';
import { nodesIn } from './arranging.mjs';
import { shortName } from './internal-names.mjs';

/** Which of a function's first four letters are tried in each other's places. */
const LOCAL_PAIRS = ['01', '12', '02', '23', '13'].map(pair => [...pair].map(index => shortName(+index)));

/** How many of the following names each top-level variable and each property is tried against. */
const NEIGHBOURS_TRIED = 6;

const scopesIn = scope => [scope, ...scope.childScopes.flatMap(scopesIn)];
const variablesIn = scope => scopesIn(scope).flatMap(({ variables }) => variables);
const mentionsOf = ({ identifiers, references }) => [...identifiers, ...references.map(({ identifier }) => identifier)];

function* swapsOfNeighbours(mentionsByName) {
  for (const [index, mentions] of mentionsByName.entries()) {
    const candidates = mentionsByName.slice(index + 1).filter(([{ name }]) => name.length === mentions[0].name.length);
    for (const others of candidates.slice(0, NEIGHBOURS_TRIED)) {
      yield [[...mentions, ...others], mentions[0].name, others[0].name];
    }
  }
}

/** Each `[mentions, a, b]` is a safe way to exchange the names `a` and `b`, which have one length. */
function* swapsIn(program, properties) {
  const [main] = analyze(program, { ecmaVersion: 2018 }).globalScope.childScopes;
  const nodes = [...nodesIn(program)];
  const shorthands = new Set(nodes.filter(node => node.shorthand).map(({ start }) => start));
  const isShorthand = ({ start }) => shorthands.has(start);

  for (const scope of scopesIn(main)) {
    if (scope.type !== 'function' || scope.upper.variableScope !== main) continue;
    const mentions = variablesIn(scope).flatMap(mentionsOf);
    // A letter stays if it also stands for a variable outside, or for a property.
    const fixed = [...scope.through.map(({ identifier }) => identifier), ...mentions.filter(isShorthand)];
    for (const pair of LOCAL_PAIRS) if (!fixed.some(({ name }) => pair.includes(name))) yield [mentions, ...pair];
  }

  const locals = main.childScopes.flatMap(variablesIn);
  const localNames = new Set(locals.map(({ name }) => name));
  const topLevel = main.variables.filter(({ name, defs }) => defs.length && !localNames.has(name)).map(mentionsOf);
  const keys = nodes.flatMap(({ computed, property, key }) => (computed ? [] : (property ?? key ?? [])));
  const internal = properties.map(property => keys.filter(({ name }) => name === property));
  for (const mentionsByName of [topLevel, internal]) {
    yield* swapsOfNeighbours(mentionsByName.filter(mentions => mentions.length && !mentions.some(isShorthand)));
  }
}

/** Nothing moves, so a source map of `code` stays true. `properties` has the names that no outside code knows. */
export function relettered(code, properties) {
  const bytes = Buffer.from(code);
  if (bytes.length !== code.length) throw new Error('The script must be ASCII. Write other characters as escapes.');
  const size = () => gzipSync(bytes).length;
  const exchange = (mentions, a, b) => {
    for (const mention of mentions) {
      mention.name = mention.name === a ? b : a;
      bytes.write(mention.name, mention.start);
    }
  };

  let bestSize = size();
  for (const [mentions, a, b] of swapsIn(parse(code, { ecmaVersion: 2018, ranges: true }), properties)) {
    const affected = new Set(mentions.filter(({ name }) => name === a || name === b));
    if (!affected.size) continue;
    exchange(affected, a, b);
    const newSize = size();
    if (newSize < bestSize) bestSize = newSize;
    else exchange(affected, a, b);
  }
  return bytes.toString();
}
