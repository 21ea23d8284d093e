// A chat client as a React Native app would write it, for Metro to bundle. Its response arrives a few bytes at a time.

/* global RESPONSE_BYTES */

import 'millrace/polyfill';
import { EventSourceParserStream } from 'eventsource-parser/stream';

function responseBody(chunkSize) {
  let offset = 0;
  return new ReadableStream({
    async pull(controller) {
      await new Promise(resolve => setTimeout(resolve, 0));
      controller.enqueue(Uint8Array.from(RESPONSE_BYTES.slice(offset, (offset += chunkSize))));
      if (offset >= RESPONSE_BYTES.length) controller.close();
    },
  });
}

async function collect(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return chunks;
}

async function main() {
  const answers = [];
  for (const chunkSize of [1, 2, 3, 7, 1000]) {
    const events = responseBody(chunkSize).pipeThrough(new TextDecoderStream());
    answers.push(await collect(events.pipeThrough(new EventSourceParserStream())));
  }
  const request = await collect(ReadableStream.from(['é\ud83d', '\ude00']).pipeThrough(new TextEncoderStream()));
  let refusal;
  try {
    new TextDecoderStream('utf-16le');
  } catch (error) {
    refusal = String(error);
  }
  const codecs = [typeof TextEncoder, typeof TextDecoder];
  return { answers, request: request.flatMap(bytes => [...bytes]), refusal, codecs };
}

// The shell prints in the locale's encoding, so only ASCII is safe.
main().then(
  outcome => print(encodeURIComponent(JSON.stringify(outcome))),
  error => print(error.stack),
);
