'use strict';

// The kit loads WebIDL2, idlharness.js and IDL_SOURCES (from @webref/idl) before this file.
// Not as a property of self: where the scripts are joined into one, idlharness.js has it as a local.
fetch_spec = async spec => ({ spec, idl: IDL_SOURCES[spec] });

// Every interface here is exposed everywhere, but idlharness refuses a global object that it cannot name.
if (!('Window' in self) && !GLOBAL.isWorker()) self.Window = undefined;

// An instance that cannot be made is left undefined, and idlharness fails its subtests one by one.
const makers = {
  ReadableStream: () => new ReadableStream(),
  ReadableStreamDefaultReader: () => new ReadableStream().getReader(),
  ReadableStreamBYOBReader: () => new ReadableStream({ type: 'bytes' }).getReader({ mode: 'byob' }),
  ReadableStreamDefaultController: () => controllerOf(ReadableStream),
  ReadableByteStreamController: () => controllerOf(ReadableStream, 'bytes'),
  ReadableStreamBYOBRequest() {
    let controller;
    const stream = new ReadableStream({ type: 'bytes', start: c => void (controller = c) });
    stream.getReader({ mode: 'byob' }).read(new Uint8Array(1));
    return controller.byobRequest;
  },
  WritableStream: () => new WritableStream(),
  WritableStreamDefaultWriter: () => new WritableStream().getWriter(),
  WritableStreamDefaultController: () => controllerOf(WritableStream),
  TransformStream: () => new TransformStream(),
  TransformStreamDefaultController: () => controllerOf(TransformStream),
  ByteLengthQueuingStrategy: () => new ByteLengthQueuingStrategy({ highWaterMark: 1 }),
  CountQueuingStrategy: () => new CountQueuingStrategy({ highWaterMark: 1 }),
};

function controllerOf(Stream, type) {
  let controller;
  new Stream({ type, start: c => void (controller = c) });
  return controller;
}

// idlharness finds its objects by evaluating their names, which workerd and strict pages forbid.
self.instances = {};
const evaluate = self.eval;
self.eval = source => (source.startsWith('instances.') ? instances[source.split('.')[1]] : evaluate(source));

idl_test(['streams'], ['dom'], idlArray => {
  for (const [name, make] of Object.entries(makers)) {
    try {
      instances[name] = make();
    } catch {
      instances[name] = undefined;
    }
    idlArray.add_objects({ [name]: [`instances.${name}`] });
  }
});
