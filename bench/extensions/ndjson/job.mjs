// One job, written in several ways: split UTF-8 bytes into lines, parse each, drop a quarter, and batch the rest.

export const ROWS = 60_000;
const BATCH_SIZE = 100;
const CHUNK_BYTES = 2 ** 16;
const NAMES = ['Ada', 'Zoë', 'Noor', 'Kenji', 'Inês'];

const rowAt = id => ({ id, name: NAMES[id % NAMES.length], score: (id * 7919) % 1000, active: id % 4 !== 0 });
const parse = line => JSON.parse(line);
const isActive = row => row.active;

/** The chunks, which cut through lines and characters, and the sum of the scores that the job should find. */
export function makeInput() {
  const rows = Array.from({ length: ROWS }, (_, id) => rowAt(id));
  const bytes = new TextEncoder().encode(rows.map(row => `${JSON.stringify(row)}\n`).join(''));
  const chunks = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) chunks.push(bytes.slice(start, start + CHUNK_BYTES));
  return { chunks, total: rows.filter(isActive).reduce((sum, { score }) => sum + score, 0) };
}

function streamOf(chunks) {
  let next = 0;
  return new ReadableStream({
    pull: controller => (next < chunks.length ? controller.enqueue(chunks[next++]) : controller.close()),
  });
}

/** `onBatch` returns false to give up. */
async function drain(stream, onBatch) {
  const reader = stream.getReader();
  for (let result; !(result = await reader.read()).done;) if (!onBatch(result.value)) return reader.cancel();
}

/** Gives the whole lines that each chunk completes. The input ends with a line break. */
function makeSplitter() {
  const decoder = new TextDecoder();
  let rest = '';
  return bytes => {
    const lines = (rest + decoder.decode(bytes, { stream: true })).split('\n');
    rest = lines.pop();
    return lines;
  };
}

async function loop(chunks, onBatch) {
  const reader = streamOf(chunks).getReader();
  const split = makeSplitter();
  let batch = [];
  for (let result; !(result = await reader.read()).done;) {
    for (const line of split(result.value)) {
      const row = parse(line);
      if (!isActive(row) || batch.push(row) < BATCH_SIZE) continue;
      onBatch(batch);
      batch = [];
    }
  }
  if (batch.length) onBatch(batch);
}

/** The loop turned inside out, which is the least that any stream of batches can cost. */
function handWrittenStream(chunks) {
  const reader = streamOf(chunks).getReader();
  const split = makeSplitter();
  let [lines, next] = [[], 0];
  return new ReadableStream({
    async pull(controller) {
      const batch = [];
      for (;;) {
        while (next < lines.length) {
          const row = parse(lines[next++]);
          if (isActive(row) && batch.push(row) === BATCH_SIZE) return controller.enqueue(batch);
        }
        const { done, value } = await reader.read();
        if (done) break;
        [lines, next] = [split(value), 0];
      }
      if (batch.length) controller.enqueue(batch);
      controller.close();
    },
  });
}

function transformers() {
  const split = makeSplitter();
  let batch = [];
  return [
    { transform: (bytes, controller) => split(bytes).forEach(line => controller.enqueue(line)) },
    { transform: (line, controller) => controller.enqueue(parse(line)) },
    { transform: (row, controller) => void (isActive(row) && controller.enqueue(row)) },
    {
      transform(row, controller) {
        if (batch.push(row) < BATCH_SIZE) return;
        controller.enqueue(batch);
        batch = [];
      },
      flush: controller => void (batch.length && controller.enqueue(batch)),
    },
  ];
}

async function throughNodeStreams({ Readable, Transform, Writable, promises }, chunks, onBatch) {
  const steps = transformers().map(({ transform, flush }) => {
    const controller = { enqueue: chunk => step.push(chunk) };
    const step = new Transform({
      objectMode: true,
      transform: (chunk, _encoding, done) => (transform(chunk, controller), done()),
      flush: done => (flush?.(controller), done()),
    });
    return step;
  });
  const sink = new Writable({ objectMode: true, write: (batch, _encoding, done) => (onBatch(batch), done()) });
  await promises.pipeline(Readable.from(chunks), ...steps, sink);
}

/** Each way takes the chunks and `onBatch`. */
export function waysWith({ ours, schedulers, theirs, nodeStream }) {
  const { batch, filter, lines, map, pipe, schedule, transform } = ours;
  const sliced = () => schedule(new schedulers.TimeSliceScheduler());
  const afterLines = () => [map(parse), filter(isActive), batch({ size: BATCH_SIZE })];
  const piping = steps => (chunks, onBatch) => drain(pipe(streamOf(chunks), ...steps()), onBatch);
  const theirSteps = () => [
    ...[theirs.mapSync(makeSplitter()), theirs.concatAll()],
    ...[theirs.mapSync(parse), theirs.filter(isActive), theirs.buffer(BATCH_SIZE)],
  ];
  const throughPairs = chunks =>
    transformers().reduce((stream, step) => stream.pipeThrough(new TransformStream(step)), streamOf(chunks));
  return {
    loop,
    stream: (chunks, onBatch) => drain(handWrittenStream(chunks), onBatch),
    operators: piping(() => [lines(), ...afterLines()]),
    slicedBatches: piping(() => [lines(), ...afterLines(), sliced()]),
    slicedRows: piping(() => [lines(), sliced(), ...afterLines()]),
    transform: piping(() => transformers().map(step => transform(step))),
    transformStreams: (chunks, onBatch) => drain(throughPairs(chunks), onBatch),
    theirs: (chunks, onBatch) => drain(theirs.pipe(streamOf(chunks), ...theirSteps()), onBatch),
    nodeStream: nodeStream && ((chunks, onBatch) => throughNodeStreams(nodeStream, chunks, onBatch)),
  };
}
