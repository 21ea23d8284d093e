// Sums up skipped tests by cause. A title gives its cause in a trailing parenthesis: 'title (cause: run "command")'.

const COMMAND = /\brun "[^"]+"|\binstall /i;

/** What is inside the parenthesis that ends a title. It may hold others; that of a call such as `tee()` is not one. */
function trailingParenthesis(title) {
  if (!title.endsWith(')')) return undefined;
  for (let at = title.length - 1, depth = 0; at >= 0; at--) {
    if (title[at] === ')') depth++;
    if (title[at] === '(' && --depth === 0) return title[at - 1] === ' ' ? title.slice(at + 1, -1) : undefined;
  }
  return undefined;
}

/** A skipped suite has the cause in its own title. A title's parenthesis that gives no remedy may be about anything. */
function causeOf(titles) {
  const remarks = titles.map(trailingParenthesis).filter(Boolean).reverse();
  const cause = remarks.find(remark => COMMAND.test(remark)) ?? remarks.find(remark => remark.includes(': '));
  return cause?.replace(/^SKIPPED: /, '');
}

/** Causes that one command mends are one cause, however they are worded. */
function describeGroup(causes, command) {
  const distinct = [...new Set(causes)];
  if (distinct.length === 1) return distinct[0];
  const wants = distinct.map(cause => cause.slice(0, cause.indexOf(command)).replace(/[:,]( when online,)? $/, ''));
  const named = [...new Set(wants)].filter(want => want !== 'not installed');
  const more = named.length > 3 ? '; and more' : '';
  return `${named.slice(0, 3).join('; ')}${more}: ${command}`;
}

/** One line for each cause, commonest first. Each test is given as its suites' titles and then its own. */
export function summariseSkips(titlePaths) {
  const groups = new Map();
  for (const titles of titlePaths) {
    const cause = causeOf(titles) ?? `no cause given: ${titles.length > 1 ? titles.slice(0, -1).join(' ') : titles[0]}`;
    const key = /run "[^"]+"/.exec(cause)?.[0] ?? cause;
    groups.set(key, [...(groups.get(key) ?? []), cause]);
  }
  return [...groups]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([key, causes]) => `${String(causes.length).padStart(4)}  ${describeGroup(causes, key)}`);
}
