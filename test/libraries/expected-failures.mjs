// What a host or a library fails by itself, and no script mends. ../realms/outcomes.mjs describes the entries.

export const EXPECTED_FAILURES = [
  {
    reason: 'msw 2 keeps an unread clone of each response, so a cancel never settles and an abort is not passed on',
    where: /^(Node 20|Bun): msw,/,
    cases: [
      'cancel: before any read',
      'cancel: during a read',
      'cancel: during the read that would end the body',
      'cancel: by leaving a loop over a transform',
      'cancel: reaches the source',
      'abort: during a read',
      'abort: a pipe',
    ],
  },
  {
    reason: 'msw 3 ends a failed body as if it were whole',
    where: /^Node 2[246]: msw,/,
    cases: ['error: in the middle of a download'],
  },
  {
    reason: 'The browser does not upload a stream',
    where: /^(firefox|webkit):/,
    cases: [
      'upload: a stream',
      'upload: a byte stream',
      'upload: a download',
      'upload: cloned by the server',
      'upload: aborted',
    ],
  },
  {
    reason: "Firefox's Request has no `body`",
    where: /^firefox:/,
    cases: ['a subclass of Request gives one'],
  },
  {
    reason: 'The host has no byte streams and no iteration',
    where: /^webkit: .*, bare$/,
    cases: [
      'download: a byte stream',
      'download: by iterating',
      'cancel: by leaving a loop over a transform',
      'round trip: as transform streams',
    ],
  },
  {
    reason: 'The host cannot transfer a stream, and adding that is opt-in',
    where: /^(webkit|Bun):/,
    cases: ['a saved structuredClone() transfers a stream'],
  },
];
