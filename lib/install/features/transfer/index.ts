// Streams in the transfer list of postMessage() and structuredClone(). docs/transfer.md explains it to users.

import type { Untyped } from '../../../types';
import { type Callback, globalObject } from '../../../webidl/intrinsics';
import { defineLike, getterOf, prototypeOf } from '../../patch';
import { isEnvelope, unpack } from './envelope';
import { hasTailCalls, wrapClone, wrapPost, wrapWindowPost } from './posting';
import { kindsLackingTransfer } from './test';

/** Opens an envelope when its event's `data` or `ports` is first read. Returns whether the host allowed that. */
function openEnvelopesIn(eventClass: string): boolean {
  const prototype = prototypeOf(eventClass) ?? {};
  const [getData, getPorts] = ['data', 'ports'].map(key => getterOf(prototype, key));
  const opened = new WeakMap<object, ReturnType<typeof unpack>>();
  const open = (event: object, data: unknown): ReturnType<typeof unpack> => {
    if (!isEnvelope(data)) return undefined;
    if (!opened.has(event)) opened.set(event, unpack(data, getPorts!.call(event) as MessagePort[]));
    return opened.get(event);
  };
  const getters = {
    ports(): unknown {
      const ports = getPorts!.call(this) as MessagePort[];
      return (ports.length && open(this, getData!.call(this))?.ports) || ports;
    },
    data(): unknown {
      const data = getData!.call(this);
      const message = open(this, data);
      return message ? message.data : data;
    },
  };
  return (
    !!getData && !!getPorts && Object.entries(getters).every(([key, get]) => defineLike(prototype, prototype, key, get))
  );
}

/** Does nothing where every kind of stream can be transferred, which includes a second call. */
export function addTransfer(): void {
  const lacking = kindsLackingTransfer();
  if (!lacking.length || !openEnvelopesIn('MessageEvent')) return;
  openEnvelopesIn('ExtendableMessageEvent');
  const wrapMethod = (target: Untyped, key: string, wrap: typeof wrapPost): void => {
    if (target?.[key]) defineLike(target, target, key, wrap(target[key] as Callback, lacking));
  };
  for (const name of ['MessagePort', 'Worker', 'ServiceWorker', 'Client']) {
    wrapMethod(prototypeOf(name), 'postMessage', wrapPost);
  }
  wrapMethod(globalObject, 'structuredClone', wrapClone);
  if (globalObject.window !== globalObject) wrapMethod(globalObject, 'postMessage', wrapPost);
  else if (hasTailCalls()) wrapMethod(globalObject, 'postMessage', wrapWindowPost);
}
