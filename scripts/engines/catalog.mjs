// Every real engine that the project is tested on. `kind` is the conformance kit's name for its family.

import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Outside the checkout, so that every clone shares one copy of some gigabytes. */
export const CACHE = process.env.MILLRACE_ENGINES || join(homedir(), '.cache', 'millrace', 'engines');

const QT_5 = ['qml', 'qml-module-qtwebengine', 'qml-module-qtquick2', 'qml-module-qtquick-window2'];
const QT_6 = [
  'qml-qt6',
  'qt6-qpa-plugins',
  'qml6-module-qtwebengine',
  'qml6-module-qtquick',
  'qml6-module-qtquick-window',
  'qml6-module-qtqml-workerscript',
];
const QT = { suite: 'bookworm', packages: [...QT_5, ...QT_6] };
const WEBKIT = { suite: 'trixie', packages: ['webkit2gtk-driver'] };

function older(name, source) {
  return { name, kind: name.split('-')[0], source, binary: join(CACHE, name, 'run') };
}

const inNodeModules = path => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));

/** An engine with a `source` is installed by install.mjs. A browser with no `binary` is the system's. */
export const CATALOG = [
  older('chromium-87', { debian: QT, qt: 5 }),
  older('chromium-102', { debian: QT, qt: 6 }),
  { name: 'chromium', kind: 'chromium' },
  older('firefox-91', { conda: 'firefox=91.13.0esr', program: 'FirefoxApp/firefox' }),
  older('firefox-102', { conda: 'firefox=102.15.1esr', program: 'FirefoxApp/firefox' }),
  older('firefox-115', { conda: 'firefox=115.14.0esr', program: 'FirefoxApp/firefox' }),
  older('firefox-128', { conda: 'firefox=128.13.0esr', program: 'FirefoxApp/firefox' }),
  { name: 'firefox', kind: 'firefox' },
  { name: 'webkit', kind: 'webkit' },
  older('webkit-2.52', { debian: WEBKIT }),
  older('webkit-2.54', { debian: { ...WEBKIT, security: true } }),
  older('node-16', { conda: 'nodejs=16.20.2', program: 'node' }),
  older('node-18', { conda: 'nodejs=18.20.5', program: 'node' }),
  older('node-20.9', { conda: 'nodejs=20.9.0', program: 'node' }),
  { name: 'node', kind: 'node', binary: process.execPath },
  older('node-22', { conda: 'nodejs=22.22.3', program: 'node' }),
  { name: 'node-24', kind: 'node', binary: inNodeModules('node24/bin/node') },
  { name: 'node-26', kind: 'node', binary: inNodeModules('.bin/node') },
  older('deno-1.46', { conda: 'deno=1.46.3', program: 'deno' }),
  { name: 'deno', kind: 'deno', binary: inNodeModules('.bin/deno') },
  older('bun-1.1', { npm: '@oven/bun-linux-x64@1.1.45', program: 'bun' }),
  { name: 'bun', kind: 'bun', binary: inNodeModules('.bin/bun') },
];

/** The entries with these names, or of these kinds if written as "firefox-*". */
export function chooseEngines(names, from = CATALOG) {
  return names.flatMap(name => {
    const found = from.filter(engine => name === engine.name || name === `${engine.kind}-*`);
    if (found.length > 0) return found;
    throw new Error(`There is no engine "${name}". Choose from ${from.map(engine => engine.name).join(', ')}.`);
  });
}
