const [start, stop, status, readings] = ['start', 'stop', 'status', 'readings'].map(id => document.getElementById(id));

/** Text in, and a value out for each line of JSON. */
function parseLines() {
  let unfinished = '';
  return new TransformStream({
    transform(text, controller) {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop();
      for (const line of lines) if (line) controller.enqueue(JSON.parse(line));
    },
    flush(controller) {
      if (unfinished) controller.enqueue(JSON.parse(unfinished));
    },
  });
}

async function showReadings(signal) {
  const began = performance.now();
  const response = await fetch('/readings', { signal });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  for await (const { gauge, flow } of response.body.pipeThrough(new TextDecoderStream()).pipeThrough(parseLines())) {
    const row = readings.insertRow();
    for (const text of [gauge, flow.toFixed(2), Math.round(performance.now() - began)]) {
      row.insertCell().textContent = text;
    }
  }
}

async function run() {
  const controller = new AbortController();
  stop.onclick = () => controller.abort();
  [start.disabled, stop.disabled, status.value] = [true, false, 'Streaming…'];
  readings.replaceChildren();
  try {
    await showReadings(controller.signal);
    status.value = `Done: ${readings.rows.length} readings`;
  } catch (error) {
    status.value = controller.signal.aborted ? 'Stopped' : `Failed: ${error.message}`;
  }
  [start.disabled, stop.disabled] = [false, true];
}

start.onclick = run;
run();
