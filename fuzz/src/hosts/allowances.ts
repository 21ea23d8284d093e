/** Differences that are no fault of the script, each with its reason. docs/fuzzing.md lists them by name. */
import { type Difference, NOTHING } from './differences';
import type { History } from './history';
import { type Step, variablesIn } from './program';

/** `agreeWhenSpaced` is whether the two hosts agree once there are microtasks between the steps of a turn. */
type Test = (difference: Difference, history: History, agreeWhenSpaced: boolean) => boolean;

const PIPE = /pipe(To|Through|line)#/;
const PAIR_TRANSFER = /(transfer|postMessage)-pair#/;
const WINDOW_TRANSFER = /^(window|other)\.postMessage-pair#/;
const HOST_LOCK = /other\.(getReader|getWriter|Reader|values)#/;
const REASON = /why\d+/;
const STATE_QUERY = /^isDisturbed/;
/** Steps after which the host may write to a stream. */
const HAND_OVER = /(transfer|postMessage)-(pair|writable)#|pipe(To|Through|line)#|other\.getWriter#|fromWeb#/;
const HOST_WRITABLE = /other\.(Writable|Transform)|CompressionStream|toWeb|(transfer|postMessage)-(pair|writable)#/;

const transferredBy = ({ code }: Step): string => /(?:send|structuredClone)\((\w+)/.exec(code)![1];

/** The sides of a transferred TransformStream belong to the transfer. We promise only that they are locked. */
const transferredSide: Test = ({ label, actual }, history) => {
  const { step } = history;
  const asksState = STATE_QUERY.test(label) || label.startsWith('finished#');
  const findsLock = /^(returns true|(throws|rejects with) TypeError)/.test(actual);
  if (!step || !(asksState || findsLock)) return false;
  const usesSide = (user: Step, pair: string): boolean =>
    variablesIn(user.code).some(name => {
      const origin = history.originOf(name);
      // A Proxy, a reader or a writer stands for its stream.
      return (
        name === pair || (origin !== user && /Proxy|Reader|Writer|values/.test(origin.label) && usesSide(origin, pair))
      );
    });
  // finished() may have been asked before the transfer.
  const transfers = history.find(PAIR_TRANSFER, label.startsWith('finished#') ? undefined : step);
  return transfers.some(moved => usesSide(step, transferredBy(moved)));
};

/** A window's postMessage() cannot be wrapped, and the host does not know which streams are the pair's sides. */
const uncheckedTransfer: Test = ({ label, expected, actual }) =>
  WINDOW_TRANSFER.test(label) && /^throws /.test(expected) && actual === 'returns a promise';

/** The host's half of a pair stays locked once the pair has closed, because every pipeline would pay to unlock it. */
const finishedPair: Test = ({ label, actual }, history) =>
  WINDOW_TRANSFER.test(label) &&
  actual === 'throws DataCloneError' &&
  history.find(/getReader|getWriter|Reader#|values|pipe/, history.step).length > 0 &&
  history.steps.some(({ code }) => /\.(terminate|close|cancel|return)\b/.test(code));

/** Nothing tells of a window's transfer of a pair whose readable side has room, until the copy is written to. */
const unnoticedTransfer: Test = ({ actual }, history) => {
  const hasRoom = (moved: Step): boolean => history.originOf(transferredBy(moved)).code.includes('highWaterMark');
  const isWrittenTo = (moved: Step): boolean =>
    history.steps.slice(history.steps.indexOf(moved)).some(({ label, code }) => {
      if (!/^writer\.(write|close)#/.test(label)) return false;
      return history.originOf(variablesIn(code)[0]).code.includes(`${variablesIn(moved.code).at(-1)}.writable`);
    });
  return actual === NOTHING && history.find(WINDOW_TRANSFER).some(moved => hasRoom(moved) && !isWrittenTo(moved));
};

/** Nothing ever tells of a window's transfer of an errored pair, so its sides are not locked. */
const erroredPair: Test = ({ expected }, history) =>
  /^(returns true|(throws|rejects with) TypeError)/.test(expected) &&
  history.find(WINDOW_TRANSFER).some(moved => history.find(/(error|abort)#/, moved).length > 0);

/** A pair that was cancelled before its transfer ends the host's by terminate(), which takes no reason. */
const cancelledPair: Test = ({ expected, actual }, history) => {
  const [lostReason] = REASON.exec(expected) ?? [];
  const gaveIt = ({ code }: Step): boolean => !lostReason || code.includes(`'${lostReason}'`);
  const wasCancelled = (moved: Step): boolean => history.find(/(cancel|return|destroy)#/, moved).some(gaveIt);
  return /^(rejects with )?TypeError/.test(actual) && history.find(PAIR_TRANSFER).some(wasCancelled);
};

/** The host calls a source or sink only from a microtask, so the program's next step reaches the record first. */
const lateCall: Test = ({ time }, history, agreeWhenSpaced) => {
  const callsHost = ({ label, code }: Step): boolean =>
    /other\.(close|abort|cancel)#|(transfer|postMessage)-/.test(label) ||
    (/\.(read|next|close|abort)#/.test(label) && HOST_LOCK.test(history.originOf(variablesIn(code)[0]).label));
  // What a step shows at once, such as a lock, has no excuse to be late.
  const steps = time % 2 === 1 ? history.steps : history.steps.filter(step => !history.turn.includes(step));
  return agreeWhenSpaced && steps.some(step => callsHost(step) && history.isFollowedAtOnce(step));
};

/** A host's stream shows its state only through promises, so a pipe that is over before it starts ends later. */
const latePipe: Test = ({ label, actual }, history, agreeWhenSpaced) => {
  const isStillLocked = /^(returns true|(throws|rejects with) TypeError)/.test(actual);
  const isUncancelled = /source\.(close|enqueue)#/i.test(label) && actual === 'returns undefined';
  const followsPipe = history.find(PIPE, history.step).some(pipe => history.turn.includes(pipe));
  return agreeWhenSpaced && followsPipe && (isStillLocked || isUncancelled);
};

/** The host's stream has no write of ours to wait for, so it is errored while the record is still only erroring. */
const earlyError: Test = ({ label, expected, actual }, history) => {
  const { step } = history;
  if (!step?.code.includes('writable')) return false;
  const isPending = (earlier: Step): boolean => history.wasPendingAt(earlier, history.turn[0] ?? step);
  const isBusy = history.find(/write#|pipe/).some(isPending);
  const isAborting = history.find(/abort#/, step).some(isPending);
  if (label.startsWith('finished#')) return isBusy && expected === NOTHING && /^rejects/.test(actual);
  if (STATE_QUERY.test(label)) return isBusy && /false, null/.test(expected) && /true, null/.test(actual);
  if (label.startsWith('other.abort#')) return isAborting && actual !== NOTHING;
  return isBusy && isAborting && actual === 'returns false' && history.find(/-writable#/).length > 0;
};

/** Only Node's addAbortSignal() can fail one side of a pair alone. What waits on the other may hear of it sooner. */
const abortedSide: Test = ({ expected, actual }, history) =>
  expected === NOTHING &&
  /(^|with |Abort)Error\b/.test(actual) &&
  history.find(/^addAbortSignal#/).some(({ code }) => code.includes('pair')) &&
  history.find(/^aborter\.abort#/).length > 0;

/** The host's queue cannot count writes that the record had before, so what writes to it next gets further ahead. */
const uncountedWrites: Test = ({ label, expected, actual }, history) => {
  const isAhead = expected === NOTHING || actual.startsWith(`${expected}; `) || STATE_QUERY.test(label);
  const failsSooner = /^rejects/.test(expected) && /^rejects with (a copy of )?why/.test(actual);
  const hasWaitingWrite = (handOver: Step): boolean =>
    history.find(/^writer\.write#/, handOver).some(write => history.wasPendingAt(write, handOver));
  return (isAhead || failsSooner) && history.find(HAND_OVER).some(hasWaitingWrite);
};

/** A host's writable shows that it is closing only by refusing a write, so our pipe waits for a chunk to find out. */
const closingDestination: Test = ({ expected, actual }, history) => {
  const isClosing = (pipe: Step): boolean =>
    history.find(/^(writer\.|other\.)?close#|^node\.end#|pipe/, pipe).length > 0;
  const isToHost = ({ code }: Step): boolean =>
    variablesIn(code).some(name => /^(writable|pair)/.test(name) && HOST_WRITABLE.test(history.originOf(name).label));
  const isRefusalMissing = actual === NOTHING && !/"/.test(expected);
  return isRefusalMissing && history.turn.some(step => PIPE.test(step.label) && isToHost(step) && isClosing(step));
};

/** Node's pipe reads a chunk for a destination that has already failed, and drops it. The Standard's does not. */
const chunkKept: Test = ({ label, expected, actual }, history) => {
  const isStillReadable = STATE_QUERY.test(label) && expected.endsWith('false]') && actual.endsWith('true]');
  const followsFailure = (pipe: Step): boolean =>
    history.find(/(error|terminate|abort|cancel|close)#/, pipe).length > 0;
  return (
    isStillReadable && history.find(PIPE).some(pipe => pipe.code.includes('preventCancel') && followsFailure(pipe))
  );
};

const ALLOWANCES = {
  'transferred side': transferredSide,
  'unchecked transfer': uncheckedTransfer,
  'finished pair': finishedPair,
  'unnoticed transfer': unnoticedTransfer,
  'errored pair': erroredPair,
  'cancelled pair': cancelledPair,
  'late call': lateCall,
  'late pipe': latePipe,
  'early error': earlyError,
  'aborted side': abortedSide,
  'uncounted writes': uncountedWrites,
  'closing destination': closingDestination,
  'chunk kept': chunkKept,
};

export type Allowance = keyof typeof ALLOWANCES;

/** Those that wait for something which the program may never do. The others excuse only what comes sooner or later. */
const MAY_WAIT: Allowance[] = ['transferred side', 'unnoticed transfer', 'closing destination'];

const rejectionIn = (text: string): string | undefined => /^rejects with (.*)/.exec(text)?.[1];

/** Another order of events may bring a refusal first, or another of the program's reasons. It cannot alter a reason. */
function inventsReason({ expected, actual }: Difference, history: History): boolean {
  const [lost, given] = [REASON.exec(expected)?.[0], REASON.exec(actual)?.[0]];
  if (!lost || !(rejectionIn(actual) ?? given)) return false;
  return given ? given === lost || !history.gives(given) : !rejectionIn(actual)!.startsWith('TypeError');
}

export function allowanceFor(...evidence: Parameters<Test>): Allowance | undefined {
  const [difference, history] = evidence;
  if (inventsReason(difference, history)) return undefined;
  const isHang = history.neverSettles(difference);
  const names = (Object.keys(ALLOWANCES) as Allowance[]).filter(name => !isHang || MAY_WAIT.includes(name));
  return names.find(name => ALLOWANCES[name](...evidence));
}
