// An imitation of Electron's renderer with Node integration: a browser's streams, and a `process` that names Node.

globalThis.global = globalThis;
globalThis.process = {
  type: 'renderer',
  platform: 'linux',
  release: { name: 'node' },
  version: 'v22.20.0',
  versions: { node: '22.20.0', electron: '39.0.0', chrome: '142.0.0.0' },
  env: {},
  nextTick: (callback, ...args) => queueMicrotask(() => callback(...args)),
};
