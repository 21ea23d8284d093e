import { setTimeout as delay } from 'node:timers/promises';

const GAUGES = ['Head race', 'Sluice', 'Wheel pit', 'Mühlgraben'];
const PIECE_BYTES = 23;

export const READINGS = Array.from({ length: 12 }, (_, index) => ({
  gauge: GAUGES[index % GAUGES.length],
  flow: Math.round(300 + 100 * Math.sin(index)) / 100,
}));

/** Sends the readings slowly, in pieces that end in the middle of lines. */
export async function sendReadings(response) {
  const bytes = Buffer.from(READINGS.map(reading => `${JSON.stringify(reading)}\n`).join(''));
  response.setHeader('content-type', 'application/x-ndjson');
  for (let offset = 0; offset < bytes.length && !response.destroyed; offset += PIECE_BYTES) {
    response.write(bytes.subarray(offset, offset + PIECE_BYTES));
    await delay(100);
  }
  response.end();
}
