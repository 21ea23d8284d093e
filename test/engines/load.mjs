// The loader as an implementation that the kit can test.
import { loadPolyfill } from '../../dist/polyfill.load.mjs';

await loadPolyfill();
