// Where each browser is found, and how it is started with a new profile and no background networking.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface BrowserKind {
  candidates(): string[];
  install: string;
  needsDisplay?: boolean;
  env?: Record<string, string>;
  /** Fills the empty profile folder, and returns the command line's flags. */
  prepare(profile: string): string[];
}

const chromium: BrowserKind = {
  candidates: () => [
    'chromium',
    'chromium-browser',
    'google-chrome',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  ],
  install: 'apt-get install chromium',
  prepare: profile => [
    '--headless',
    `--user-data-dir=${profile}`,
    '--no-first-run',
    '--no-default-browser-check',
    '--no-proxy-server',
    '--disable-gpu',
    '--disable-quic',
    '--disable-sync',
    '--disable-breakpad',
    '--disable-extensions',
    '--disable-dev-shm-usage',
    '--disable-component-update',
    '--disable-background-networking',
    '--disable-background-timer-throttling',
    '--disable-renderer-backgrounding',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    '--js-flags=--expose-gc',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ],
};

const FIREFOX_PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.newtab.preload': false,
  'browser.preonboarding.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.ipc.processPrelaunch.enabled': false,
  'dom.push.connection.enabled': false,
  'dom.testing.testutils.enabled': true,
  'dom.timeout.enable_budget_timer_throttling': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'termsofuse.bypassNotification': true,
  'toolkit.telemetry.enabled': false,
};

const firefox: BrowserKind = {
  candidates: () => ['firefox', 'firefox-esr', '/Applications/Firefox.app/Contents/MacOS/firefox'],
  install: 'apt-get install firefox-esr',
  env: { MOZ_CRASHREPORTER_DISABLE: '1' },
  prepare(profile) {
    const lines = Object.entries(FIREFOX_PREFERENCES).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    writeFileSync(join(profile, 'user.js'), lines.join(''));
    return ['--headless', '--no-remote', '--profile', profile];
  },
};

function miniBrowsers(): string[] {
  const multiarch = process.platform === 'linux' ? readdirSync('/usr/lib').filter(name => /-linux-/.test(name)) : [];
  return [...multiarch.map(name => `/usr/lib/${name}`), '/usr/libexec', '/usr/lib'].flatMap(folder =>
    ['webkit2gtk-4.1', 'webkitgtk-6.0', 'webkit2gtk-4.0'].map(api => `${folder}/${api}/MiniBrowser`),
  );
}

const webkit: BrowserKind = {
  candidates: miniBrowsers,
  install: 'apt-get install webkit2gtk-driver xvfb',
  needsDisplay: true,
  env: {
    GDK_BACKEND: 'x11',
    GIO_USE_PROXY_RESOLVER: 'dummy',
    GSETTINGS_BACKEND: 'memory',
    NO_AT_BRIDGE: '1',
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  },
  prepare: () => [],
};

export const BROWSER_KINDS = { chromium, firefox, webkit };
