// A process that outlives the runner by a moment. It is told what the runner owns, and when the pipe from the runner
// closes it cleans up what is left, so that even SIGKILL leaves no engine behind.
import { createInterface } from 'node:readline';
import { dispose, type Resource } from './dispose.js';

const owned = new Set<Resource>();
for await (const line of createInterface({ input: process.stdin })) {
  const [isOwned, resource] = JSON.parse(line) as [boolean, Resource];
  if (isOwned) owned.add(resource);
  else owned.delete(resource);
}
[...owned].reverse().forEach(dispose);
