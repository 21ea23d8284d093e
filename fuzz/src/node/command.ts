/** What the two commands share. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inRepository = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** npm runs scripts in the package's folder, but a path means what it did where the user typed it. */
export const typedPath = (path: string): string => resolve(process.env.INIT_CWD ?? '', path);

export const randomSeed = (): string => String(Math.floor(Math.random() * 2 ** 31));

export function readProgram<Program>(file: string, check: (value: unknown) => asserts value is Program): Program {
  try {
    const program: unknown = JSON.parse(readFileSync(typedPath(file), 'utf8'));
    check(program);
    return program;
  } catch (cause) {
    const { message } = cause as Error;
    throw new Error(`--replay takes a .json file written by --save, and cannot use ${file}: ${message}`, { cause });
  }
}

interface Finding {
  signature: string;
  script: string;
  program: object;
}

export function report({ signature, script, program }: Finding, name: string, directory: string | undefined): void {
  console.log(`\n=== ${name}: ${signature}\n\n${script}`);
  if (directory === undefined) return;
  mkdirSync(typedPath(directory), { recursive: true });
  writeFileSync(join(typedPath(directory), `${name}.mjs`), script);
  writeFileSync(join(typedPath(directory), `${name}.json`), `${JSON.stringify(program)}\n`);
}

export async function runCommand(name: string, main: () => Promise<number>): Promise<void> {
  process.exitCode = await main().catch((error: Error) => {
    console.error(`${error.message}\nRun "npm run ${name} -- --help" for the options.`);
    return 2;
  });
}
