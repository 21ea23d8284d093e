// Drawn from script, since a CSS animation would carry on off the main thread and hide the freeze.

const SHOWN_MILLISECONDS = 6000;
const FREEZE_MILLISECONDS = 100;

const wheel = document.querySelector('#wheel');
const canvas = document.querySelector('#frames');
const frameTimes = [];

function draw() {
  const now = performance.now();
  frameTimes.push(now);
  while (frameTimes[1] < now - SHOWN_MILLISECONDS) frameTimes.shift();
  wheel.style.rotate = `${now / 8}deg`;

  const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
  const context = canvas.getContext('2d');
  const xOf = time => width * (1 - (now - time) / SHOWN_MILLISECONDS);
  frameTimes.forEach((time, index) => {
    const next = frameTimes[index + 1] ?? now;
    const froze = next - time > FREEZE_MILLISECONDS;
    context.fillStyle = froze ? '#d6453d' : '#2a7fc1';
    context.fillRect(xOf(time), 0, froze ? xOf(next) - xOf(time) : 1, canvas.height);
  });
  requestAnimationFrame(draw);
}
draw();

/** Runs `work`, and tells how long it took, how many frames were drawn meanwhile, and the longest gap between them. */
export async function watchFrames(work) {
  const times = [performance.now()];
  const onFrame = () => {
    times.push(performance.now());
    request = requestAnimationFrame(onFrame);
  };
  let request = requestAnimationFrame(onFrame);
  const result = await work().finally(() => cancelAnimationFrame(request));
  times.push(performance.now());
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  return { result, duration: times.at(-1) - times[0], frames: gaps.length - 1, longestGap: Math.max(...gaps) };
}
