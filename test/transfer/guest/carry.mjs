import { nextMessage } from '../../hosts/guest/check.mjs';

/** The event of a message that was sent through a new channel. A refusal is thrown at once. */
export function eventOf(...args) {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(...args);
  return nextMessage(port2).finally(() => [port1, port2].forEach(port => port.close()));
}

export const carry = (message, list = [message]) => eventOf(message, list).then(event => event.data);

export async function writeAll(stream, chunks) {
  const writer = stream.getWriter();
  for (const chunk of chunks) await writer.write(chunk);
  await writer.close();
}
