// Every operator on the host's own streams, between a Response's body and a new Response.

const bodyOf = text => new Response(text).body;

export async function runOperators(extensions) {
  const { batch, concat, filter, lines, map, merge, pipe, rateLimit, take, timeout, toArray, transform } = extensions;
  const sources = [bodyOf('1\r'), merge(bodyOf('\n2\n3\n4\n')), bodyOf('5\n6\n7\n8')];
  const output = pipe(
    concat(pipe([]), ...sources),
    timeout(60_000),
    lines(),
    new TransformStream(),
    async function* (chunks) {
      yield* chunks;
    },
    transform({ transform: (line, controller) => controller.enqueue(line) }),
    map(async line => line * 10, { concurrency: 3 }),
    filter(number => number !== 20),
    rateLimit({ perSecond: 1000, burst: 2 }),
    take(5),
    batch({ size: 2, maxWait: 60_000 }),
    map(numbers => new TextEncoder().encode(`${numbers};`)),
  );

  let cancelledWith;
  const silent = new ReadableStream({ cancel: reason => void (cancelledWith = reason.name) });
  const failure = await toArray(merge(bodyOf('a'), timeout(1)(silent))).catch(error => error.name);
  const aborter = new AbortController();
  const aborted = toArray(pipe([1], { signal: aborter.signal })).catch(error => error.name);
  aborter.abort();
  return {
    aborted: await aborted,
    text: await new Response(output).text(),
    failure,
    cancelledWith,
    isLocked: silent.locked,
  };
}

export const EXPECTED_OF_OPERATORS = {
  aborted: 'AbortError',
  text: '10,30;40,50;60;',
  failure: 'TimeoutError',
  cancelledWith: 'TimeoutError',
  isLocked: false,
};
