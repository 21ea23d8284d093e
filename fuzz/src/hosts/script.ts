import type { Engine } from './connections';
import type { Difference } from './differences';
import { bytes, drain, respond, send, watch } from './guest/helpers';
import { type HostProgram, statementsOf } from './program';

const ALWAYS = `const log = console.log, settle = () => new Promise(resolve => setTimeout(resolve, 50));
async function step(label, run) { try { log(label, await run()); } catch (error) { log(label, 'fails:', String(error), error?.code ?? ''); } }`;

const OTHER: Record<Engine['kind'], string> = {
  node: "import * as other from 'node:stream/web';",
  browser: "const other = document.body.appendChild(document.createElement('iframe')).contentWindow;",
  workerd: '// `other` holds the global classes as they were before the script.',
};

function declarations(kind: Engine['kind']): Record<string, string> {
  const helpers = Object.entries({ bytes, drain, respond, send, watch });
  return {
    node: "import node from 'node:stream';",
    other: OTHER[kind],
    reason: 'const reason = name => new Error(name);',
    ...Object.fromEntries(helpers.map(([name, helper]) => [name, String(helper).replace(/\n\s*/g, ' ')])),
  };
}

/** The program as an ES module, under a comment that gives the differences. */
export function printHostScript(program: HostProgram, differences: Difference[], kind: Engine['kind']): string {
  const statements = statementsOf(program);
  const comment = differences.flatMap(({ time, label, expected, actual }) => [
    `// ${label}${time < 0 ? '' : `, ${time % 2 ? 'by the end of' : 'at once in'} turn ${(time >> 1) + 1}`}`,
    `//   bare:   ${expected}`,
    `//   script: ${actual}`,
  ]);
  const needed = Object.entries(declarations(kind)).filter(([name]) => RegExp(`\\b${name}[.()]`).test(statements));
  const ending = kind === 'node' ? ['process.exit();'] : [];
  return [...comment, ...needed.map(([, text]) => text), ALWAYS, '', statements, ...ending, ''].join('\n');
}
