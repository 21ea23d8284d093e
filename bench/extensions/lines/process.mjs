// Prints the processor time that lines() takes for one line of each length, which comes in 1 KiB chunks.

import { ReadableStream } from 'millrace';
import { lines, toArray } from 'millrace/extensions';

const PIECE = 'x'.repeat(1024);

async function time(mebibytes) {
  let left = mebibytes * 1024;
  const source = new ReadableStream({ pull: controller => (left-- ? controller.enqueue(PIECE) : controller.close()) });
  const start = process.cpuUsage();
  const [line] = await toArray(lines()(source));
  // Searching it also counts any joining that the engine has put off.
  if (line.length !== mebibytes * 2 ** 20 || line.includes('\n')) throw new Error('The line is wrong.');
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const { lengths, rounds } = JSON.parse(process.argv[2]);
const times = lengths.map(() => []);
for (let round = 0; round < rounds; round++) {
  for (const [index, length] of lengths.entries()) times[index].push(await time(length));
}
console.log(JSON.stringify(times));
