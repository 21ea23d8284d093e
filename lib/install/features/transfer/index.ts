// Streams in the transfer list of postMessage() and structuredClone(). docs/transfer.md explains it to users.

import { globalObject } from '../../../webidl/intrinsics';
import { isEnvelope, unpack } from './envelope';
import { getterOf, prototypeOf, wrapGetter, wrapMethod } from './patch';
import { hasTailCalls, wrapClone, wrapPost, wrapWindowPost } from './posting';
import { kindsLackingTransfer } from './test';

/** Opens an envelope when its event's `data` or `ports` is first read. Returns whether the host allowed that. */
function openEnvelopesIn(eventClass: string): boolean {
  const [getData, getPorts] = ['data', 'ports'].map(key => getterOf(eventClass, key));
  const opened = new WeakMap<object, ReturnType<typeof unpack>>();
  const open = (event: object, data: unknown): ReturnType<typeof unpack> => {
    if (!isEnvelope(data)) return undefined;
    if (!opened.has(event)) opened.set(event, unpack(data, getPorts!.call(event) as MessagePort[]));
    return opened.get(event);
  };
  return (
    !!getData &&
    wrapGetter(
      eventClass,
      'ports',
      (event, ports) => (ports.length && open(event, getData.call(event))?.ports) || ports,
    ) &&
    wrapGetter(eventClass, 'data', (event, data) => (open(event, data) ?? { data }).data)
  );
}

/** Does nothing where every kind of stream can be transferred, which includes a second call. */
export function addTransfer(): void {
  const lacking = kindsLackingTransfer();
  if (!lacking.length || !openEnvelopesIn('MessageEvent')) return;
  openEnvelopesIn('ExtendableMessageEvent');
  for (const className of ['MessagePort', 'Worker', 'ServiceWorker', 'Client']) {
    wrapMethod(prototypeOf(className), 'postMessage', original => wrapPost(original, lacking));
  }
  wrapMethod(globalObject, 'structuredClone', original => wrapClone(original, lacking));
  const isWindow = globalObject.window === globalObject;
  if (isWindow && !hasTailCalls()) return;
  wrapMethod(globalObject, 'postMessage', original => (isWindow ? wrapWindowPost : wrapPost)(original, lacking));
}
