// A chat client: fetches 1,000 server-sent events over loopback, then decodes and parses them.

import { EventSourceParserStream } from 'eventsource-parser/stream';
import { STREAMED_TOKENS } from '../data.mjs';

export const prepare = ({ origin }) => ({
  async run() {
    const { body } = await fetch(`${origin}/events`);
    const reader = body.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream()).getReader();
    let answer = '';
    for (;;) {
      const { done, value } = await reader.read();
      if (done) return answer;
      answer += JSON.parse(value.data).choices[0].delta.content;
    }
  },
  expected: STREAMED_TOKENS.join(''),
});
