// A chat route: the AI SDK streams a mock model's answer of 300 tokens into a Response.

import { simulateReadableStream, streamText } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { tokens } from '../data.mjs';

const answer = tokens(300);
const chunks = [
  { type: 'text-start', id: 'text' },
  ...answer.map(delta => ({ type: 'text-delta', id: 'text', delta })),
  { type: 'text-end', id: 'text' },
  {
    type: 'finish',
    finishReason: { unified: 'stop', raw: 'stop' },
    usage: { inputTokens: { total: 6 }, outputTokens: { total: answer.length } },
  },
];

const doStream = async () => ({
  stream: simulateReadableStream({ chunks, initialDelayInMs: null, chunkDelayInMs: null }),
});

function deltasIn(events) {
  const parts = [...events.matchAll(/^data: (\{.*)$/gm)].map(([, json]) => JSON.parse(json));
  return parts.filter(({ type }) => type === 'text-delta').map(({ delta }) => delta);
}

export const prepare = () => ({
  run() {
    const result = streamText({ model: new MockLanguageModelV3({ doStream }), prompt: 'How does a mill work?' });
    return result.toUIMessageStreamResponse().text();
  },
  textOf: events => `${deltasIn(events)} ${events.trimEnd().split('\n').at(-1)}`,
  expected: `${answer} data: [DONE]`,
});
