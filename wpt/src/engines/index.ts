import { browserEngine } from './browser.js';
import type { Engine } from './engine.js';
import { jsdomEngine } from './jsdom.js';
import { runtimeEngine } from './runtimes.js';
import { workerdEngine } from './shells.js';

/** The adapters by their --engine name. Each takes --binary, and throws CannotRun if its engine is not installed. */
export const ENGINES: Record<string, (binary?: string) => Promise<Engine>> = {
  node: binary => runtimeEngine('node', binary),
  bun: binary => runtimeEngine('bun', binary),
  deno: binary => runtimeEngine('deno', binary),
  workerd: workerdEngine,
  jsdom: jsdomEngine,
  chromium: binary => browserEngine('chromium', binary),
  firefox: binary => browserEngine('firefox', binary),
  webkit: binary => browserEngine('webkit', binary),
};
