import process from 'node:process';
import { measureCell } from './cell.mjs';

console.log(JSON.stringify(await measureCell(JSON.parse(process.argv.at(-1)))));
process.exit();
