// Engines that are given a whole job as one script: workerd, and any shell named by --command.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CannotRun } from '../errors.js';
import type { Job } from '../protocol.js';
import { versionOf } from '../system/executables.js';
import { startProcess } from '../system/processes.js';
import type { Engine } from './engine.js';
import { locateEngine, oneShotSession } from './process.js';

/**
 * Each script becomes a function, which keeps its own "use strict" and hides CommonJS from UMD bundles. What a test's
 * helpers declare at their top level must be visible to the test, so from the first helper on the functions nest.
 */
function asOneScript({ scripts }: Job): string {
  const wrap = (body: string): string =>
    `try { (function (module, exports, require, define) {\n${body}\n}).call(globalThis); }` +
    ' catch (error) { if (!globalThis.millraceKit) throw error; millraceKit.uncaught(error); }\n';
  const nest = (inner: string, { source }: { source: string }): string => wrap(`${source}\n;${inner}`);
  const tests = scripts.filter(script => script.isTest);
  return scripts
    .map(script => (script === tests[0] ? tests.reduceRight(nest, '') : script.isTest ? '' : wrap(script.source)))
    .join('');
}

export function commandEngine(command: string): Engine {
  if (!command.includes('{file}')) {
    throw new CannotRun('--command needs {file} where the path of the script goes, as in --command "qjs {file}".');
  }
  // The path travels in the environment, so the shell never parses it.
  const variable = process.platform === 'win32' ? '"%MILLRACE_SCRIPT%"' : '"$MILLRACE_SCRIPT"';
  const line = command.replace(/(["']?)\{file\}\1/g, () => variable);
  return {
    name: command,
    version: '',
    importsModules: false,
    open: async () =>
      oneShotSession((job, folder) => {
        const file = join(folder, 'test.js');
        writeFileSync(file, asOneScript(job));
        return startProcess(line, [], { shell: true, env: { ...process.env, MILLRACE_SCRIPT: file } });
      }),
  };
}

// Timers work only inside a handler, which must stay pending until the tests finish.
// testharness.js would take the global for a service worker's, and wait for an install event.
const WORKER = `
import run from './job.js';
globalThis.ServiceWorkerGlobalScope = class {};
globalThis.WorkerGlobalScope = class {};
export default { test: () => new Promise(finished => { globalThis.millraceHost = { finished }; run(); }) };`;

function workerdConfig(compatibilityDate: string): string {
  return `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [
      (name = "internet", network = (allow = [])),
      (name = "tests", worker = (
        compatibilityDate = "${compatibilityDate}",
        modules = [(name = "main.js", esModule = embed "main.js"), (name = "job.js", commonJsModule = embed "job.js")],
      )),
    ], v8Flags = ["--expose-gc"]);`;
}

export async function workerdEngine(binary?: string): Promise<Engine> {
  const executable = locateEngine('workerd', binary);
  // workerd's version is a date, and the latest compatibility date that it knows.
  const version = await versionOf(executable);
  return {
    name: 'workerd',
    version,
    importsModules: false,
    open: async () =>
      oneShotSession((job, folder) => {
        writeFileSync(join(folder, 'main.js'), WORKER);
        writeFileSync(join(folder, 'job.js'), `module.exports = function () {\n${asOneScript(job)}};`);
        writeFileSync(join(folder, 'config.capnp'), workerdConfig(version));
        return startProcess(executable, ['test', 'config.capnp'], {
          cwd: folder,
          env: { ...process.env, PWD: folder },
        });
      }),
  };
}
