// Keeps the host's own members, for the cases that look behind the polyfill.

globalThis.host = {
  postMessage: MessagePort.prototype.postMessage,
  data: Object.getOwnPropertyDescriptor(MessageEvent.prototype, 'data').get,
  ports: Object.getOwnPropertyDescriptor(MessageEvent.prototype, 'ports').get,
};
