import { writeFileSync } from 'node:fs';
import { readModules } from './exports.mjs';
import { PAGE, renderPage } from './page.mjs';

writeFileSync(PAGE, await renderPage(await readModules()));
