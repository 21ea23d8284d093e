// A tour of the API in ES5, for engines that have nothing newer but Promise. Prints what happened, as JSON.
/* global streams */

(function () {
  var seen = {};

  function readAll(reader, chunks) {
    return reader.read().then(function (result) {
      return result.done ? chunks : readAll(reader, chunks.concat([result.value]));
    });
  }
  function iterateAll(iterator, chunks) {
    return iterator.next().then(function (result) {
      return result.done ? chunks : iterateAll(iterator, chunks.concat([result.value]));
    });
  }
  function failure(promise) {
    return promise.then(null, function (error) {
      return error.name || error;
    });
  }
  function byteStream() {
    var next = 1;
    return new streams.ReadableStream({
      type: 'bytes',
      autoAllocateChunkSize: 2,
      pull: function (controller) {
        controller.byobRequest.view[0] = next++;
        controller.byobRequest.respond(1);
      },
    });
  }
  function toArray(result) {
    return Array.prototype.slice.call(result.value);
  }

  var steps = {
    pipeline: function () {
      var written = [];
      var doubling = new streams.TransformStream({
        transform: function (number, controller) {
          controller.enqueue(number * 2);
        },
      });
      var sink = new streams.WritableStream(
        {
          write: function (number) {
            written.push(number);
          },
        },
        new streams.CountQueuingStrategy({ highWaterMark: 2 }),
      );
      return streams.ReadableStream.from([1, 2, 3])
        .pipeThrough(doubling)
        .pipeTo(sink)
        .then(function () {
          return written;
        });
    },
    tee: function () {
      return Promise.all(
        streams.ReadableStream.from(['a', 'b'])
          .tee()
          .map(function (branch) {
            return readAll(branch.getReader(), []);
          }),
      );
    },
    byob: function () {
      return byteStream().getReader({ mode: 'byob' }).read(new Uint8Array(3), { min: 3 }).then(toArray);
    },
    byteTee: function () {
      var branches = byteStream().tee();
      var reads = [branches[0].getReader({ mode: 'byob' }).read(new Uint8Array(1)), branches[1].getReader().read()];
      return Promise.all(reads).then(function (results) {
        return results.map(toArray);
      });
    },
    values: function () {
      return iterateAll(streams.ReadableStream.from(streams.ReadableStream.from([1, 2])).values(), []);
    },
    abort: function () {
      var writer = new streams.WritableStream().getWriter();
      writer.abort('why');
      return failure(writer.closed);
    },
    transformerCancel: function () {
      return new Promise(function (resolve) {
        new streams.TransformStream({ cancel: resolve }).readable.cancel('why');
      });
    },
    signal: function () {
      var signal = { aborted: true, addEventListener: function () {}, removeEventListener: function () {} };
      return failure(new streams.ReadableStream().pipeTo(new streams.WritableStream(), { signal: signal }));
    },
    fake: function () {
      return failure(new streams.ReadableStream().pipeTo(Object.create(streams.WritableStream.prototype)));
    },
  };

  Object.keys(steps)
    .reduce(function (previous, name) {
      function record(outcome) {
        seen[name] = outcome instanceof Error ? String(outcome) : outcome;
      }
      return previous.then(steps[name]).then(record, record);
    }, Promise.resolve())
    .then(function () {
      print(JSON.stringify(seen));
    });
})();
