import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Monitor } from '../monitor.js';
import { startProcess } from '../system/processes.js';
import type { Engine, Session } from './engine.js';
import { follow, locateEngine } from './process.js';

const HOST = fileURLToPath(new URL('../hosts/jsdom.js', import.meta.url));

/** Some versions of readline end a line at Unicode's separators. */
const escapeInJson = (character: string): string => `\\u${character.charCodeAt(0).toString(16)}`;

function openJsdom(node: string): Session {
  const running = startProcess(node, ['--expose-gc', HOST]);
  let current: Monitor | undefined;
  follow(running, () => current);
  return {
    reusable: true,
    start(job, monitor) {
      current = monitor;
      running.child.stdin.write(JSON.stringify(job).replace(/[\u2028\u2029]/g, escapeInJson) + '\n');
    },
    close: () => running.stop(),
  };
}

/** `binary` is the Node that jsdom runs on. */
export async function jsdomEngine(binary?: string): Promise<Engine> {
  const node = locateEngine('node', binary ?? process.execPath);
  const { version } = createRequire(import.meta.url)('jsdom/package.json') as { version: string };
  return { name: 'jsdom', version, importsModules: false, open: async () => openJsdom(node) };
}
