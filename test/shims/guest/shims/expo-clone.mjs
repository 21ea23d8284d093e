// Expo installs this package's function as structuredClone, behind a getter that replaces itself.

import clone from '@ungap/structured-clone';

function settle(value) {
  Object.defineProperty(globalThis, 'structuredClone', { value, configurable: true, writable: true });
  return value;
}

Object.defineProperty(globalThis, 'structuredClone', { configurable: true, get: () => settle(clone), set: settle });
