import 'millrace/polyfill/replace';

export * from './bare.mjs';
