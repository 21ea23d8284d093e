import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import GithubSlugger from 'github-slugger';
import MarkdownIt from 'markdown-it';
import { ROOT, folderWith, run } from '../consumers/support/project.mjs';

const tokensOf = file => new MarkdownIt({ html: true }).parse(readFileSync(file, 'utf8'), {});

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(file) {
  const slugger = new GithubSlugger();
  return tokensOf(file)
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map(({ children }) => slugger.slug(children.map(({ content }) => content).join('')));
}

function resolves(url) {
  if (url.protocol !== 'file:') return true;
  if (!existsSync(url)) return false;
  return !url.hash || !url.pathname.endsWith('.md') || anchorsOf(url).includes(decodeURIComponent(url.hash.slice(1)));
}

function brokenLinksIn(file) {
  return tokensOf(file)
    .flatMap(({ children }) => children ?? [])
    .flatMap(token => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .filter(link => !resolves(new URL(link, pathToFileURL(file))));
}

describe('relative links in the Markdown files', () => {
  it('all lead to a file, and to one of its headings', async () => {
    const listing = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard', '*.md');
    const pages = listing.split('\0').filter(page => page && existsSync(join(ROOT, page)));
    assert.ok(pages.includes('README.md'));
    assert.deepEqual(
      pages.flatMap(page => brokenLinksIn(join(ROOT, page)).map(link => `${page}: ${link}`)),
      [],
    );
  });

  it('are found to be broken when they are', () => {
    const folder = folderWith({
      'a.md': '# Top\n[a](#top) [b](b.md#the-tee-method) [c](b.md#top) [d](d.md) ![e](e.svg) `[f](f.md)`',
      'b.md': '## The `tee()` method',
    });
    assert.deepEqual(brokenLinksIn(join(folder, 'a.md')), ['b.md#top', 'd.md', 'e.svg']);
  });
});
