// What the jobs move. It is the same in every run, and some of it is not ASCII.

const WORDS =
  'the mill wheel turns while water from a café pond runs down its race – slowly at first and then 速く'.split(' ');

export const range = length => Array.from({ length }, (_, index) => index);

export const word = index => WORDS[(index * index + 7 * index + (index >> 3)) % WORDS.length];

export const sentence = (seed, length) =>
  range(length)
    .map(index => word(seed * 31 + index))
    .join(' ');

export const products = count =>
  range(count).map(id => ({
    id,
    name: sentence(id, 3),
    description: sentence(id + 1, 14),
    price: ((id * 737) % 10_000) / 100,
    tags: [word(id), word(id + 5)],
  }));

/** A language model's answer, a word at a time. */
export const tokens = count => range(count).map(index => `${word(index)} `);

export const STREAMED_TOKENS = tokens(1000);
export const CATALOGUE = products(50);
export const jsonLine = value => `${JSON.stringify(value)}\n`;

/** A stream over a database's cursor, as it were: each item is awaited. */
export function streamOf(items) {
  let index = 0;
  const next = async () => items[index++];
  return new ReadableStream({
    async pull(controller) {
      const item = await next();
      if (item === undefined) controller.close();
      else controller.enqueue(item);
    },
  });
}
