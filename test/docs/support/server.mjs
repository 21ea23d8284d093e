import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

async function addressPrintedBy(server) {
  for await (const line of createInterface({ input: server.stdout })) {
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
    if (address) return address;
  }
  assert.fail('The server ended without printing its address');
}

/** Starts a program that listens on a free port and prints its address. */
export async function startServer(cwd, executable, args) {
  const env = { ...process.env, PORT: '0', NO_COLOR: '1' };
  const server = spawn(executable, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  const origin = await addressPrintedBy(server);
  server.stdout.resume();
  return { origin, close: () => (server.kill('SIGKILL'), ended) };
}
