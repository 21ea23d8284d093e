import 'millrace/polyfill';

export * from './bare.mjs';
