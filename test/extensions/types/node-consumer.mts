// Compiled, never run: what a strict program with Node's types can write.

import { createReadStream } from 'node:fs';
import { lines, pipe } from 'millrace/extensions';
import { typeOf } from './type-of.mjs';

typeOf(pipe(createReadStream('rows.csv'), lines())).is<ReadableStream<string>>(true);
