import { readFileSync } from 'node:fs';
import type { Job, Scope, Script } from './protocol.js';
import { harnessScript, type TestFile } from './suites/test-file.js';

export function guestScript(name: string): Script {
  return { name, source: readFileSync(new URL(`guest/${name}`, import.meta.url), 'utf8') };
}

function step(source: string): Script {
  return { name: 'step.js', source };
}

/** Puts the kit, testharness.js and the implementation around a test file's scripts. */
export function makeJob(
  scope: Scope,
  { scripts, harness = harnessScript('testharness.js'), page }: Pick<TestFile, 'scripts' | 'harness' | 'page'>,
  implementation?: Script,
): Job {
  const loading = implementation ? [step('millraceKit.beforeImplementation();'), implementation] : [];
  const ready = [...loading, step('millraceKit.ready();')];
  const all = [
    guestScript('kit.js'),
    harness,
    step(`millraceKit.attach(${Boolean(page)});`),
    ...ready,
    ...scripts.map(script => ({ ...script, isTest: true })),
  ];
  if (page) return { scope, scripts: all, page: { ...page, harness, everyRealm: implementation ? ready : [] } };
  return { scope, scripts: [...all, step('done();')] };
}
