// The reference implementation with one fault: a writer's abort() drops its reason.
import * as reference from 'millrace-reference-impl';

export * from 'millrace-reference-impl';

export class WritableStream extends reference.WritableStream {
  getWriter() {
    const writer = super.getWriter();
    return Object.assign(writer, { abort: () => Object.getPrototypeOf(writer).abort.call(writer) });
  }
}
