// One contender's turn at a task. This runs on every host, and uses no stream.

/** 32-bit FNV-1a, over UTF-16 code units. */
function checksum(text) {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16);
}

/**
 * Returns a function that repeats `run` for some milliseconds, and gives the mean milliseconds of a run. It throws
 * unless the text of every output has the checksum of `expected`. The clock is stopped while an output is checked.
 */
export function turnsAt({ run, expected, textOf = String }) {
  const wanted = checksum(String(expected));
  return async milliseconds => {
    const end = performance.now() + milliseconds;
    let elapsed = 0;
    let runs = 0;
    do {
      const start = performance.now();
      const output = await run();
      elapsed += performance.now() - start;
      runs++;
      const found = checksum(await textOf(output));
      if (found !== wanted) throw new Error(`wrong result: the checksum is ${found}, not ${wanted}`);
    } while (performance.now() < end);
    return elapsed / runs;
  };
}
