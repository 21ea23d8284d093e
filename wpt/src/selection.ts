// Which test files a command line asks for.
import { CannotRun } from './errors.js';
import type { Options } from './options.js';
import type { Scope } from './protocol.js';
import { scopeOfId, testId } from './results.js';
import { DEFAULT_SUITES, loadSuite, OPTIONAL_SUITES, suiteOfId, type SuiteName } from './suites/index.js';
import type { TestFile } from './suites/test-file.js';
import { hasSuite, HOW_TO_FETCH, MANIFEST, pinnedFolder } from './suites/upstream.js';

export interface Selection {
  files: TestFile[];
  /** Whether a test with this id would be among them, if it existed. */
  includes(id: string, scopes: Scope[]): boolean;
  revision?: string;
  /** Says what was left out because it is not installed. */
  skipped?: string;
}

export function selectTests(options: Options): Selection {
  const wptDir = options['wpt-dir'];
  let suites: SuiteName[] = options.suites ?? [...DEFAULT_SUITES];
  let skipped: string | undefined;
  // A run that CI depends on, or that asked for the suite, must not pass without it.
  const insists = options.suites || options.expectations || wptDir || process.env.WPT_DIR;
  if (!insists && !hasSuite(pinnedFolder())) {
    suites = suites.filter(suite => suite !== 'wpt');
    skipped = `SKIPPED upstream WPT: it is not in ${pinnedFolder()}. ${HOW_TO_FETCH}`;
  }

  // A filter may be a path, or an id copied from a report.
  const matches = (id: string, filter: string): boolean =>
    [id, id.replace(/(\.\w*worker)?\.html$/, '.js')].some(name => name.includes(filter.replaceAll('\\', '/')));
  const passesFilter = (id: string): boolean => options.filter?.some(filter => matches(id, filter)) ?? true;
  const files = suites
    .flatMap(suite => loadSuite(suite, wptDir, notice => (skipped = notice)))
    .map(file => ({ ...file, scopes: file.scopes.filter(scope => passesFilter(testId(file.path, scope))) }))
    .filter(file => file.scopes.length > 0);
  const idle = options.filter?.find(
    filter => !files.some(file => file.scopes.some(scope => matches(testId(file.path, scope), filter))),
  );
  if (idle !== undefined) {
    const unchosen = OPTIONAL_SUITES.filter(suite => !suites.includes(suite));
    const wider = unchosen.map(suite => ` The ${suite} suite runs only with --suite ${suite}.`).join('');
    const hint = skipped ?? `It is matched against paths such as streams/piping/abort.any.js.${wider}`;
    throw new CannotRun(`--filter "${idle}" matches no test file in ${suites.join(', ')}. ${hint}`);
  }
  if (files.length === 0) throw new CannotRun(`There are no .any.js tests under streams/ in ${wptDir}.`);

  return {
    files,
    skipped,
    revision: suites.includes('wpt') && !wptDir ? MANIFEST.commit : undefined,
    includes: (id, scopes) => suites.includes(suiteOfId(id)) && scopes.includes(scopeOfId(id)) && passesFilter(id),
  };
}
