// What the host or the shim makes impossible. ../realms/outcomes.mjs describes the entries.

const ofEachBody = what => ['a fetched body', "a Response's body", "a Blob's stream"].map(body => `${body}: ${what}`);
const SCRIPTS_AFTER_FREEZING = '(?!the ponyfill).* after frozen$';

export const EXPECTED_FAILURES = [
  {
    reason: "The page's streams refuse a content script's buffers and sources, and the ponyfill may not change them",
    where: /Manifest V2: the ponyfill/,
    cases: ["a Blob's stream: is read into a buffer", "a Blob's stream: goes through an operator into a Response"],
  },
  {
    reason: "The page's streams refuse a content script's buffers and sources, and the ponyfill may not change them",
    where: /Manifest V3: the ponyfill/,
    cases: [
      ...ofEachBody('is read into a buffer'),
      ...ofEachBody('goes through an operator into a Response'),
      'a Response takes a stream',
      'a Response takes a byte stream',
      'a Response takes a branch of a byte stream that closes while it is read',
      "a Response takes a transform's readable, and is cloned",
      'a partly read body is used, and gives no text',
    ],
  },
  {
    reason: 'fromNative() gives a byte stream only for a byte stream, and these bodies are not',
    where: /^(?=.*the ponyfill)(webkit:|.*happy-dom)/,
    cases: ofEachBody('is read into a buffer'),
  },
  {
    reason: 'Every test file shares the classes of these bodies, and a change to them would keep each sandbox alive',
    where: /happy-dom environment: (?!the ponyfill)/,
    cases: ofEachBody('is read into a buffer'),
  },
  {
    reason: 'The runtime has no compression streams',
    where: /Edge runtime|happy-dom environment: the ponyfill/,
    cases: ['a stream is compressed and decompressed'],
  },
  {
    reason: "workerd's ports take no transfer list",
    where: /^workerd/,
    cases: ['a stream is transferred through a port'],
  },
  {
    reason: "happy-dom's Response counts only its own methods as use",
    where: /happy-dom/,
    cases: ['a partly read body is used, and gives no text'],
  },
  {
    reason: "happy-dom's fetch goes on enqueuing after a cancel, which throws where nothing can catch it",
    where: /happy-dom/,
    cases: ['a signal stops a download'],
    isNotRun: true,
  },
  {
    reason: 'Frozen classes cannot be given what they lack',
    where: RegExp(`^(chromium|firefox|webkit): ${SCRIPTS_AFTER_FREEZING}`),
    cases: ['a transformer hears of a cancel'],
  },
  {
    reason: 'Frozen classes cannot be given what they lack',
    where: RegExp(`^(chromium|webkit): ${SCRIPTS_AFTER_FREEZING}`),
    cases: ['from() takes a generator and promises'],
  },
  {
    reason: 'Frozen classes cannot be given what they lack',
    where: RegExp(`^webkit: ${SCRIPTS_AFTER_FREEZING}`),
    cases: [
      'a byte stream is read',
      'a byte stream is read into a buffer',
      'a byte source fills requests, up to a minimum',
      'a byte source is given buffers',
      'a byte stream is teed',
      'a stream is iterated, and left early',
      'broadcast() splits a byte stream',
      'a Response takes a byte stream',
      'a Response takes a branch of a byte stream that closes while it is read',
      ...ofEachBody('is iterated'),
      ...ofEachBody('is read into a buffer'),
    ],
  },
];
