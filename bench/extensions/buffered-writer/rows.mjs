export const WRITE_COUNT = 10_000_000;

/** Written over and over. They are made beforehand, so that the time is the writer's alone. */
export const ROWS = Array.from({ length: 1000 }, (_, index) => ['row,', `${index}`.padStart(15, '0'), '\n'].join(''));
