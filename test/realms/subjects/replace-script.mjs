import 'millrace/dist/polyfill.replace.js';

export * from './bare.mjs';
