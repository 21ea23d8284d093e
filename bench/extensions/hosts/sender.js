// A worker that sends the time, at the interval that it is given.

globalThis.onmessage = ({ data: milliseconds }) =>
  setInterval(() => globalThis.postMessage(performance.timeOrigin + performance.now()), milliseconds);
