// Checks that need a real event loop. They run in browsers, Node, Bun, Deno and workerd, and report what they saw.

const MOST_CHUNKS = 20_000;

/** Reads `count` chunks through a scheduler, or fewer if `isDone()`, and says how many that was. */
export async function readThrough({ schedule }, scheduler, count, isDone = () => false) {
  const source = new ReadableStream({ pull: controller => controller.enqueue('chunk') });
  const reader = schedule(scheduler)(source).getReader();
  let read = 0;
  for (; read < count && !isDone(); read++) await reader.read();
  await reader.cancel();
  return read;
}

export function createSchedulers({ IdleScheduler, PriorityScheduler, TimeSliceScheduler }) {
  const priorities = new PriorityScheduler();
  return {
    sliced: new TimeSliceScheduler(),
    idle: new IdleScheduler({ timeout: 1000 }),
    urgent: priorities.withPriority('user-blocking'),
    usual: priorities,
    background: priorities.withPriority('background'),
  };
}

/** The schedulers under which a timer that was set in the middle of an endless stream never fired. */
async function starvers(extensions, schedulers) {
  const names = [];
  for (const [name, scheduler] of Object.entries(createSchedulers(schedulers))) {
    let [chunks, noise, hasFired] = [0, 1, false];
    const work = () => {
      if (++chunks === 20) setTimeout(() => (hasFired = true), 1);
      // workerd's clock may stand still, so the work is counted rather than timed.
      for (let step = 0; step < 20_000; step++) noise = Math.imul(noise, 31) + step;
      return hasFired;
    };
    await readThrough(extensions, scheduler, MOST_CHUNKS, work);
    if (!hasFired) names.push(name);
  }
  return names;
}

async function priorityOrder({ PriorityScheduler }) {
  const scheduler = new PriorityScheduler();
  const order = [];
  const run = priority => new Promise(resolve => scheduler.schedule(() => resolve(order.push(priority)), priority));
  await Promise.all(['background', 'user-visible', 'user-blocking'].map(run));
  return order;
}

export async function runChecks(extensions, schedulers) {
  return { starvers: await starvers(extensions, schedulers), priorityOrder: await priorityOrder(schedulers) };
}

export const EXPECTED = { starvers: [], priorityOrder: ['user-blocking', 'user-visible', 'background'] };
