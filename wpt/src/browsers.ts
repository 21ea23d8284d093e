/**
 * Opens a page in a real browser, with a new profile and no background networking. There is no remote control:
 * the page reports back by making requests to the server.
 *
 *     import { BROWSERS, launchBrowser, missingBrowser, serve } from 'millrace-conformance/browsers';
 *
 *     for (const name of BROWSERS) {                    // 'chromium', 'firefox', 'webkit'
 *       if (missingBrowser(name)) continue;             // undefined, or a sentence saying what to install
 *       const server = await serve({
 *         roots: { '/': 'pages', '/dist/': 'dist' },    // loopback only; nothing outside these folders
 *         handle(request, response, url) { ... },       // optional; return true for a request you have taken
 *       });
 *       const browser = await launchBrowser(name, `${server.origin}/page.html`);
 *       await Promise.race([theReport, browser.ended]); // ended: how it died, with its last output
 *       await browser.close();
 *       await server.close();
 *     }
 *
 * Chromium and Firefox are headless; WebKitGTK's MiniBrowser gets an Xvfb of its own. The environment variables
 * CHROMIUM_BIN, FIREFOX_BIN and WEBKIT_BIN name other executables. No process or profile outlives close(), nor
 * the calling process, however that ends. Address the server as 127.0.0.1: name look-ups are off.
 */
import { CannotRun } from './errors.js';
import { BROWSER_KINDS } from './system/browser-profiles.js';
import { findExecutable, versionOf } from './system/executables.js';
import { startProcess, temporaryFolder, type OwnedProcess } from './system/processes.js';

export { serve, type Server, type ServerOptions } from './system/server.js';

export type BrowserName = keyof typeof BROWSER_KINDS;
export const BROWSERS = Object.keys(BROWSER_KINDS) as BrowserName[];

export interface LaunchOptions {
  binary?: string;
  /** More flags for the browser's command line. */
  args?: string[];
  /** More environment variables. */
  env?: Record<string, string>;
  /** Called with the new profile's folder before the browser starts, to add an extension or preferences. */
  fillProfile?(folder: string): void;
}

export interface Browser {
  /** Resolves, with a description, when the browser's main process has ended for any reason. */
  ended: Promise<string>;
  close(): Promise<void>;
}

function locate(name: BrowserName, binary = process.env[`${name.toUpperCase()}_BIN`]): string {
  const kind = BROWSER_KINDS[name];
  if (!kind) throw new TypeError(`Unknown browser "${name}". Choose from ${BROWSERS.join(', ')}.`);
  const found = findExecutable(...(binary ? [binary] : kind.candidates()));
  const remedy = `Install it (on Debian: ${kind.install}) or set ${name.toUpperCase()}_BIN to its path.`;
  if (!found) throw new CannotRun(`${name} was not found${binary ? ` at ${binary}` : ''}. ${remedy}`);
  if (kind.needsDisplay && !findExecutable('Xvfb')) {
    throw new CannotRun(`${name} needs Xvfb, which was not found. Install it (on Debian: apt-get install xvfb).`);
  }
  return found;
}

/** Undefined if the browser can be launched; otherwise what is missing and how to get it. */
export function missingBrowser(name: BrowserName, { binary }: LaunchOptions = {}): string | undefined {
  try {
    locate(name, binary);
    return undefined;
  } catch (error) {
    if (error instanceof CannotRun) return error.message;
    throw error;
  }
}

async function startDisplay(): Promise<{ display: string; close(): Promise<void> }> {
  const flags = ['-displayfd', '1', '-screen', '0', '1280x900x24', '-nolisten', 'tcp'];
  const xvfb: OwnedProcess = startProcess(findExecutable('Xvfb')!, flags);
  xvfb.child.stderr.resume();
  const number = await new Promise<string>((resolve, reject) => {
    xvfb.child.stdout.once('data', data => resolve(String(data).trim()));
    void xvfb.ended.then(({ description }) => reject(new CannotRun(`Xvfb ${description} before it was ready.`)));
  });
  return {
    display: `:${number}`,
    close() {
      xvfb.child.kill(); // SIGTERM lets it remove its socket.
      return xvfb.stop(2000);
    },
  };
}

/** A private home folder and, if the browser needs one, display. */
async function surroundings(
  name: BrowserName,
): Promise<{ home: string; env: NodeJS.ProcessEnv; close(): Promise<void> }> {
  const kind = BROWSER_KINDS[name];
  const folder = temporaryFolder();
  const screen = kind.needsDisplay ? await startDisplay() : undefined;
  const env: NodeJS.ProcessEnv = { ...process.env, ...kind.env, DBUS_SESSION_BUS_ADDRESS: 'disabled:' };
  for (const variable of ['HOME', 'TMPDIR', 'XDG_CACHE_HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME']) {
    env[variable] = folder.path;
  }
  if (screen) env.DISPLAY = screen.display;
  return {
    home: folder.path,
    env,
    async close() {
      await screen?.close();
      folder.remove();
    },
  };
}

/** Such as "156.0.8078.73"; empty if the browser does not say. */
export async function browserVersion(name: BrowserName, { binary }: LaunchOptions = {}): Promise<string> {
  const executable = locate(name, binary);
  const { env, close } = await surroundings(name);
  return versionOf(executable, env).finally(close);
}

export async function launchBrowser(name: BrowserName, url: string, options: LaunchOptions = {}): Promise<Browser> {
  const executable = locate(name, options.binary);
  const { href } = new URL(url);
  const { home, env, close } = await surroundings(name);
  const args = [...BROWSER_KINDS[name].prepare(home), ...(options.args ?? []), href];
  options.fillProfile?.(home);
  const { child, ended, stop } = startProcess(executable, args, { env: { ...env, ...options.env } });
  let output = '';
  for (const pipe of [child.stdout, child.stderr]) pipe.on('data', data => (output = (output + data).slice(-1000)));
  return {
    ended: ended.then(({ description }) => `${name} ${description}\n${output}`.trim()),
    async close() {
      await stop();
      await close();
    },
  };
}
