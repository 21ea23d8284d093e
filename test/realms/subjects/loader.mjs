import { loadPolyfill } from 'millrace/polyfill/load';

export * from './bare.mjs';
export const addsTransfer = true;
export const install = () => loadPolyfill({ transfer: true });
