// The faults that plant-faults.mjs puts into lib/, one at a time: [what goes wrong, text to find, text to put instead].
// The text to find must occur exactly once in the core, in whichever file.

export const FAULTS = [
  ['a queue total may round to below zero', 'total < 0 ? 0 : total', 'total'],
  ['a synchronous pull() ends a microtask early', 'else finishPullSoon(stream)', 'else finishPull(stream)'],
  ['a pull asked for during another is forgotten', '= PullState.PullAgain', '= PullState.Pulling'],
  ['a rejected `closed` or `ready` is not marked as handled', 'markHandled(deferred.promise);', ''],
  ['close() leaves `ready` pending', 'stream.writer?.readyPromise.resolve();', ';'],
  ["an erroring stream still calls the sink's abort()", ' || abortRequest.wasAlreadyErroring', ''],
  ['a write that waited in a transform ends a microtask early', 'queue.head, 3)', 'queue.head, 2)'],
  ['tee() gives its cancel reasons in the order they came', 'cancelReasons[index]', 'cancelReasons[this.cancelCount]'],
  ["a tee's chunk can overtake an error", 'tick(this.deliver)', 'this.deliver()'],
  ["a byte tee's branches share a buffer", 'copy = cloneRange(range)', 'copy = { ...range }'],
  [
    'a BYOB read with `min` waits for one element too many',
    'aligned >= pullInto.minimumFill',
    'aligned > pullInto.minimumFill',
  ],
  ["a released reader's bytes are lost", 'orphan, orphan.bytesFilled)', 'orphan, 0)'],
  ["enqueue() leaves the BYOB request's view attached", 'first.buffer = transferBuffer(first)', ''],
  ["an iterator's return() overtakes a pending next()", 'after(this.ongoing, returnSteps)', 'returnSteps()'],
  ['from() does not close an iterator whose value rejects', 'if (!isDone) call(', 'if (false) call('],
  ['a pipe ignores backpressure', ' && !hasBackpressure(this.stream)', ''],
  [
    'a pipe shuts down without waiting for its writes',
    'this.hasWritten = true;\n    this.destination.write',
    'this.destination.write',
  ],
  ['a pipe waits for the writes of an earlier writer', 'this.hasWritten && ', ''],
  ['a pipe calls the sink inside enqueue()', 'isPumping === false) this.wakeUp()', 'isPumping === false) this.pump()'],
  ['a pipe swallows a chunk that comes during its shutdown', 'this.reader.takeRequests();', ''],
  ['a pipe hides the failure of its shutdown action', 'this.finalize(true, error)', 'this.finalize(true, failure)'],
];
