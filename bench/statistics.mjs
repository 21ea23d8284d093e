export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/**
 * How many times as fast one cell of a row is as another: the median of their ratios, round by round. The two times of
 * a round were taken moments apart, so a slow spell of the machine cancels out. Undefined if either has no times.
 */
export function speedUp({ cells }, subject, baseline) {
  const [subjectTimes, baselineTimes] = [cells[subject]?.times, cells[baseline]?.times];
  if (!subjectTimes || !baselineTimes) return undefined;
  return median(subjectTimes.map((time, round) => baselineTimes[round] / time));
}

/** The speed-ups over several rows. Rows in which the subject broke are named, and are in neither `mean` nor `worst`. */
export function summarise(rows, subject, baseline) {
  const compared = rows
    .map(row => ({ name: row.name, ratio: speedUp(row, subject, baseline) }))
    .filter(row => row.ratio);
  return {
    compared,
    mean: compared.length ? geometricMean(compared.map(({ ratio }) => ratio)) : undefined,
    worst: compared.toSorted((a, b) => a.ratio - b.ratio)[0],
    broken: rows.filter(({ cells }) => cells[subject]?.broken).map(({ name }) => name),
  };
}
