import process from 'node:process';
import { createInterface } from 'node:readline';
import { obey } from './guest.mjs';

createInterface({ input: process.stdin })
  .on('line', async line => console.log(`\nanswer ${JSON.stringify(await obey(JSON.parse(line), url => import(url)))}`))
  .on('close', () => process.exit());
