import { mkdtempSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Monitor } from '../monitor.js';
import { startProcess, temporaryFolder } from '../system/processes.js';
import type { Engine, Session } from './engine.js';
import { windowFiles } from './job-files.js';
import { follow, locateEngine } from './process.js';

const HOST = fileURLToPath(new URL('../hosts/jsdom.js', import.meta.url));

function openJsdom(node: string): Session {
  const folder = temporaryFolder();
  const running = startProcess(node, ['--expose-gc', HOST]);
  let current: Monitor | undefined;
  follow(running, () => current);
  return {
    reusable: true,
    start(job, monitor) {
      current = monitor;
      const site = mkdtempSync(join(folder.path, 'job-'));
      const after = '<script src="/resources/testharnessreport.js"></script>';
      for (const [name, text] of windowFiles(job, { after })) writeFileSync(join(site, name), text);
      running.child.stdin.write(JSON.stringify(site) + '\n');
    },
    async close() {
      await running.stop();
      folder.remove();
    },
  };
}

/** `binary` is the Node that jsdom runs on. */
export async function jsdomEngine(binary?: string): Promise<Engine> {
  const node = locateEngine('node', binary ?? process.execPath);
  const wptRunner = createRequire(import.meta.url).resolve('wpt-runner');
  const { version } = createRequire(wptRunner)('jsdom/package.json') as { version: string };
  return { name: 'jsdom', version, importsModules: false, open: async () => openJsdom(node) };
}
