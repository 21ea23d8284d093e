import { map, pipe, schedule, toArray } from 'millrace/extensions';
import { TimeSliceScheduler } from 'millrace/schedulers';
import { watchFrames } from './animation.mjs';

const LIMIT = 10_000_000;
const NUMBERS_PER_CHUNK = 2000;

const progress = document.querySelector('progress');
const buttons = document.querySelectorAll('button');

function isPrime(number) {
  if (number % 2 === 0) return number === 2;
  for (let divisor = 3; divisor * divisor <= number; divisor += 2) if (number % divisor === 0) return false;
  return number > 1;
}

function* chunkStarts() {
  for (let start = 0; start < LIMIT; start += NUMBERS_PER_CHUNK) yield start;
}

function primesInChunk(start) {
  let count = 0;
  for (let number = start; number < start + NUMBERS_PER_CHUNK; number++) if (isPrime(number)) count++;
  progress.value = (start + NUMBERS_PER_CHUNK) / LIMIT;
  return count;
}

async function countPrimes(isSliced) {
  const counts = isSliced
    ? pipe(chunkStarts(), schedule(new TimeSliceScheduler()), map(primesInChunk))
    : pipe(chunkStarts(), map(primesInChunk));
  return (await toArray(counts)).reduce((total, count) => total + count);
}

async function run(isSliced) {
  for (const button of buttons) button.disabled = true;
  const { result, duration, frames, longestGap } = await watchFrames(() => countPrimes(isSliced));
  const whole = number => Math.round(number).toLocaleString('en-US');
  const name = isSliced ? 'Time slicing' : 'Unscheduled';
  const row = document.querySelector('tbody').insertRow();
  for (const text of [name, whole(result), `${whole(duration)} ms`, whole(frames), `${whole(longestGap)} ms`]) {
    row.insertCell().textContent = text;
  }
  for (const button of buttons) button.disabled = false;
}

for (const button of buttons) button.addEventListener('click', () => run(button.id === 'sliced'));
