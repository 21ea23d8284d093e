import { readFileSync } from 'node:fs';
import type { Job, Scope, Script } from './protocol.js';
import { harnessScript } from './suites/test-file.js';

export function guestScript(name: string): Script {
  return { name, source: readFileSync(new URL(`guest/${name}`, import.meta.url), 'utf8') };
}

function step(source: string): Script {
  return { name: 'step.js', source };
}

/** Puts the kit, testharness.js and the implementation around a test file's scripts. */
export function makeJob(scope: Scope, scripts: Script[], implementation?: Script, harness?: Script): Job {
  return {
    scope,
    scripts: [
      guestScript('kit.js'),
      harness ?? harnessScript('testharness.js'),
      step(`millraceKit.attach(); ${implementation ? 'millraceKit.beforeImplementation();' : ''}`),
      ...(implementation ? [implementation] : []),
      step('millraceKit.ready();'),
      ...scripts.map(script => ({ ...script, isTest: true })),
      step('done();'),
    ],
  };
}
