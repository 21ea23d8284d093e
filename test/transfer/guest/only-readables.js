// Makes a host that transfers every kind of stream imitate Safari 27, which is listed as transferring only readable ones.

for (const [owner, key] of [
  [MessagePort.prototype, 'postMessage'],
  [self, 'structuredClone'],
]) {
  const original = owner[key];
  owner[key] = function (message, options) {
    const list = options?.transfer ?? options;
    if (Array.isArray(list) && list.some(item => item instanceof WritableStream || item instanceof TransformStream)) {
      throw new DOMException('Only a readable stream can be transferred', 'DataCloneError');
    }
    return original.call(this, message, options);
  };
}
