// Subtests whose loss fails nothing, each with the reason. They are still run and counted.
// `engine` and `variant` narrow an entry.

const SET_ASIDE = [
  {
    id: '/streams/transferable/writable-stream.html',
    subtest: 'second write should wait for first underlying write to complete',
    reason: 'It takes a few timers of 0 ms as proof that a write has crossed a port, which is a race in any browser.',
  },
  {
    id: '/streams/transferable/transform-stream.html',
    subtest: 'piping through transferred transforms should work',
    reason: 'It allows one timer of 0 ms for chunks to cross four ports, which is a race in any browser.',
  },
  {
    id: '/behaviour/kept-in-browsers',
    subtest: 'a service worker answers with a stream',
    variant: 'loader',
    reason: 'A service worker may not call import(), so this one has loaded nothing.',
  },
  {
    id: '/streams/readable-streams/patched-global.any.html',
    subtest: 'ReadableStream tee() should not touch Object.prototype properties',
    engine: 'deno-1.46',
    variant: 'replace',
    reason:
      "A face needs a highWaterMark of 0, and Deno 1 copies that member by assignment, which the test's accessor refuses.",
  },
  ...['{done: false, value: bye}', 'value: undefined', 'undefined', '8.2'].map(injected => ({
    id: '/fetch/api/response/response-stream-with-broken-then.any.html',
    subtest: `Attempt to inject ${injected} via Object.prototype.then.`,
    engine: 'bun',
    variant: 'replace',
    reason:
      "Bun shows such a `then` every chunk of a body that comes by pull(), and a face's chunks can come no other way.",
  })),
];

export const isSetAside = loss =>
  SET_ASIDE.some(entry => ['id', 'subtest', 'engine', 'variant'].every(key => (entry[key] ?? loss[key]) === loss[key]));
