// Lays TypeDoc's reflections out as docs/api.md: a list item for each export, and one inside it for each member.

import { format, resolveConfig } from 'prettier';
import { Comment, ReflectionKind } from 'typedoc';

export const PAGE = new URL('../../docs/api.md', import.meta.url);

const INTRODUCTION = `# API

<!-- Written by "npm run docs:api" from the doc comments in lib/. Change those, not this page. -->

\`millrace/polyfill\`, \`millrace/polyfill/replace\` and \`millrace/polyfill/es5\` export no values: they
[install globals](script-tag.md). The paths that stand in for web-streams-polyfill's are under [Migrating](migrating.md),
and the conformance kit's exports are in [its manual](../wpt/README.md#launching-browsers-from-your-own-tests).

The signatures use some types that are not exported. The commonest are these:

| Type | Meaning |
| - | - |
| \`ChunkOf<S>\` | The type of the chunks of the stream \`S\` |
| \`SameKind<S, T>\` | A stream of \`T\`, from the same implementation as \`S\` |
| \`Source<S>\` | A stream, or a pair that stands for its readable side |
| \`PassThrough<T>\`, \`Batcher<T>\` | An \`Operator\` that keeps the type of the chunks, or gives arrays of it |
| \`Any…\` | A stream, reader, writer or pair of any implementation |
| \`Description\` | A stream's kind, state and queue: see [inspect](operators.md#inspect) |
| \`Withdraw\` | A function that takes back a callback that has yet to run |
`;

const GROUPS = [
  ['Functions', ReflectionKind.Function],
  ['Classes', ReflectionKind.Class | ReflectionKind.Variable],
  ['Types', ReflectionKind.Interface | ReflectionKind.TypeAlias],
];

/** How many overloads with one comment are shown. */
const MOST_OVERLOADS = 3;

const LINK = /https:\/\/\S+/g;

function typeParameters({ typeParameters: list }) {
  const describe = ({ name, type }) => (type ? `${name} extends ${type}` : name);
  return list?.length ? `<${list.map(describe).join(', ')}>` : '';
}

function call(name, signature) {
  const describe = ({ name, flags, type }) =>
    `${flags.isRest ? '...' : ''}${name}${flags.isOptional ? '?' : ''}: ${type}`;
  // TypeDoc has no name for a destructured parameter.
  const parameters = (signature.parameters ?? []).map(describe).join(', ').replace('__namedParameters', 'options');
  if (signature.kindOf(ReflectionKind.ConstructorSignature)) return `new ${name}(${parameters})`;
  return `${name}${typeParameters(signature)}(${parameters}): ${signature.type}`;
}

/** Drops streams' default type arguments, and restores the `Symbol.` that TypeDoc leaves out of a key. */
const tidied = code =>
  code.replace(/(?<=Any\w+|Stream|Strategy)<any(, any)*>/g, '').replace(/\[(asyncIterator|dispose)\]/g, '[Symbol.$1]');

function prose(comment, path) {
  const text = Comment.combineDisplayParts(comment?.summary).replace(/\s+/g, ' ');
  const sentences = text.replace(LINK, '').trim();
  if (!sentences) throw new Error(`${path} has no doc comment with a sentence. Write one in lib/.`);
  const urls = text.match(LINK) ?? [];
  const links = urls.length
    ? ` (${urls.map((url, index) => `[${index ? 'also' : 'Standard'}](${url})`).join(', ')})`
    : '';
  return sentences + links;
}

function item(codes, comment, path, remark = '') {
  return [`- ${codes.map(code => `\`${tidied(code)}\``).join('\\\n  ')}${remark}\\\n  ${prose(comment, path)}`];
}

function overloads(name, signatures, path, fallbackComment) {
  const byComment = new Map();
  for (const signature of signatures) {
    const key = Comment.combineDisplayParts(signature.comment?.summary);
    byComment.set(key, [...(byComment.get(key) ?? []), signature]);
  }
  return [...byComment.values()].flatMap(group => {
    const codes = group.map(signature => call(name, signature)).sort((a, b) => a.length - b.length);
    const remark = codes.length > MOST_OVERLOADS ? `, and ${codes.length - MOST_OVERLOADS} longer overloads` : '';
    return item(codes.slice(0, MOST_OVERLOADS), group[0].comment ?? fallbackComment, path, remark);
  });
}

function member(reflection, owner) {
  const { name, flags, signatures, getSignature, comment } = reflection;
  const path = `${owner}.${name}`;
  if (reflection.kindOf(ReflectionKind.Constructor)) {
    // One that was not declared takes nothing, and has no comment.
    return reflection.sources ? overloads(owner, signatures, path, comment) : [];
  }
  const shownName = flags.isOptional ? `${name}?` : name;
  if (signatures) return overloads(shownName, signatures, path, comment);
  const { type } = getSignature ?? reflection;
  const prefix = getSignature || flags.isReadonly ? 'readonly ' : '';
  return item([`${prefix}${shownName}: ${type}`], getSignature?.comment ?? comment, path);
}

/** The members that a type spells out for itself: an interface's or a class's, or those of an alias's object types. */
function membersOf({ name, children = [], signatures = [], type }) {
  const literals = (type?.types ?? [type]).flatMap(part => part?.declaration ?? []);
  const isFunctionType = type?.declaration?.signatures?.length === 1;
  return [
    ...overloads('', signatures, name),
    ...children.filter(child => !child.inheritedFrom).flatMap(child => member(child, name)),
    ...(isFunctionType
      ? []
      : literals.flatMap(({ children, signatures }) => membersOf({ name, children, signatures }))),
  ];
}

function heading(reflection) {
  const { type, extendedTypes, implementedTypes } = reflection;
  const name = reflection.name + typeParameters(reflection);
  // What a conditional type comes to is for its comment to say.
  if (reflection.kindOf(ReflectionKind.TypeAlias)) {
    const isSpelledOut = type && type.type !== 'conditional' && !(type.declaration?.signatures?.length > 1);
    return isSpelledOut ? `type ${name} = ${type}` : `type ${name}`;
  }
  const parents = [
    extendedTypes && `extends ${extendedTypes.join(', ')}`,
    implementedTypes && `implements ${implementedTypes.join(', ')}`,
  ];
  return [reflection.kindOf(ReflectionKind.Class) ? 'class' : 'interface', name, ...parents].filter(Boolean).join(' ');
}

function entry(reflection) {
  const { name, comment } = reflection;
  if (reflection.kindOf(ReflectionKind.Function)) return overloads(name, reflection.signatures, name, comment);
  if (reflection.kindOf(ReflectionKind.Variable)) {
    const { signatures, children } = reflection.type.declaration;
    return overloads(name, signatures ?? children.find(child => child.signatures).signatures, name, comment);
  }
  const members = membersOf(reflection).map(text => text.replace(/^/gm, '  '));
  return [...item([heading(reflection)], comment, name), ...members];
}

function standardClass({ name, comment }) {
  return [`- [\`${name}\`](https://streams.spec.whatwg.org/#${name.toLowerCase()}): ${prose(comment, name)}`];
}

function section({ specifiers: [specifier, ...aliases], exports }) {
  const parts = [`## ${specifier}`];
  if (aliases.length) parts.push(`The same exports come from ${aliases.map(alias => `\`${alias}\``).join(', ')}.`);
  const unplaced = exports.find(reflection => !GROUPS.some(([, kind]) => reflection.kindOf(kind)));
  if (unplaced) throw new Error(`${unplaced.name} is of a kind that the page has no group for. Add one to GROUPS.`);
  for (const [title, kind] of GROUPS) {
    const describe = specifier === 'millrace' && title === 'Classes' ? standardClass : entry;
    const items = exports.filter(reflection => reflection.kindOf(kind)).flatMap(describe);
    if (items.length) parts.push(`### ${title}`, items.join('\n'));
  }
  return parts.join('\n\n');
}

/** Resolves with the page's text. Rejects if an export, or a member that the page shows, has no doc comment. */
export async function renderPage(modules) {
  const contents = modules.map(({ specifiers: [name] }) => `[${name}](#${name.replaceAll('/', '')})`).join(' · ');
  const text = [INTRODUCTION.replace('\n\n', `\n\n${contents}\n\n`), ...modules.map(section)].join('\n\n');
  return format(text, { ...(await resolveConfig(PAGE)), parser: 'markdown' });
}
