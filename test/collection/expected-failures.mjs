// What the host's own streams keep alive, or cannot do. ../realms/outcomes.mjs describes the entries.

const ON_THE_HOSTS_CLASSES = '(bare|the default script|the loader)$';
const abandoned = (...operators) => operators.map(name => `${name}: abandoned`);
const ABANDONED_PIPES = [
  'a stream: in an abandoned pipe',
  'a byte stream: in an abandoned pipe',
  'a transform: abandoned',
];
const ABANDONED_READING_AHEAD = [
  ...abandoned('map', 'concurrent map', 'filter', 'take', 'lines', 'batch', 'delay', 'debounceTime'),
  ...abandoned('throttleTime', 'schedule', 'transform', 'a generator', 'a chain'),
];

export const EXPECTED_FAILURES = [
  {
    reason: 'Chromium keeps any open stream that has a read waiting',
    where: RegExp(`^chromium: ${ON_THE_HOSTS_CLASSES}`),
    cases: [
      'a stream: with a read waiting',
      'a byte stream: with a read waiting',
      'a stream: teed and abandoned',
      ...ABANDONED_PIPES,
      ...ABANDONED_READING_AHEAD,
    ],
  },
  {
    reason: 'From 2.52, WebKit keeps a reader that its own waiting read can reach, as it does for a hand-written loop',
    where: /^webkit-2.5[24]: (?!the ponyfill)/,
    cases: ABANDONED_READING_AHEAD,
  },
  {
    reason: "From 2.52, WebKit's own pipe keeps its source until it ends",
    where: RegExp(`^webkit-2.5[24]: ${ON_THE_HOSTS_CLASSES}`),
    cases: ABANDONED_PIPES,
  },
  {
    reason: 'The host has no from()',
    where: /^(chromium|webkit|webkit-2.52): bare/,
    cases: ['a stream from from(), read', 'a stream from from(), untouched'],
  },
  {
    reason: 'The host has no iteration and no byte streams',
    where: /^webkit: bare/,
    cases: [
      'an iterated stream',
      'still works: a stream, held by an iterator',
      'still works: a byte stream, held by a BYOB reader',
      ...['finished', 'cancelled', 'abandoned'].map(end => `broadcast of bytes: ${end}`),
      ...[
        'untouched',
        'read to its end',
        'read into a buffer',
        'cancelled',
        'locked',
        'unlocked again',
        'with a read waiting',
        'teed and read',
        'teed and abandoned',
        'piped to its end',
        'in an abandoned pipe',
      ].map(use => `a byte stream: ${use}`),
      ...[
        'a reader',
        'a branch',
        'a pipe',
        "a transform's readable",
        'a Response',
        "a Response's body",
        "a Response's clone",
        'the platform, reading a Response',
        'the platform, compressing',
      ].map(holder => `still works: a pushed byte stream, held by ${holder}`),
    ],
  },
];
