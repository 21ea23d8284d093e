const FENCE = /^( *)(`{3,})(\S*).*\n([^]*?)^\1\2$/gm;
const EXTENSIONS = { js: 'mjs', cjs: 'cjs' };

export function fencesIn(markdown) {
  return [...markdown.matchAll(FENCE)].map(({ 0: whole, 1: indent, 3: language, 4: body, index }) => ({
    language,
    text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: markdown.slice(0, index).split('\n').length,
    start: index,
    end: index + whole.length,
  }));
}

/** A page's `js` and `cjs` fences. One that is followed at once by an `output` fence has that as its `output`. */
export function examplesIn(markdown) {
  const fences = fencesIn(markdown);
  return fences.flatMap(({ language, text, line, start, end }, index) => {
    const [before, after] = [fences[index - 1], fences[index + 1]];
    const isBlank = (from, to) => !markdown.slice(from, to).trim();
    if (language === 'output' && !(EXTENSIONS[before?.language] && isBlank(before.end, start))) {
      throw new Error(`The output fence on line ${line} must come right after a js or cjs fence.`);
    }
    if (!EXTENSIONS[language]) return [];
    const output = after?.language === 'output' && isBlank(end, after.start) ? after.text : undefined;
    return [{ code: text, extension: EXTENSIONS[language], line, output }];
  });
}
