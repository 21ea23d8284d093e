// The minified file, since a minifier changes what closures hold.
import 'millrace/dist/polyfill.js';

export * from './bare.mjs';
