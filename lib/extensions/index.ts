export { type BroadcastBranch, type BroadcastOptions, broadcast } from './broadcast';
export { BufferedWriter, type BufferedWriterOptions } from './buffered-writer/buffered-writer';
export { from } from './from';
export { map } from './operators/map';
export { type ScheduleOptions, schedule } from './operators/schedule';
export {
  type DelayOptions,
  type ThrottleOptions,
  type TimingOptions,
  debounceTime,
  delay,
  throttleTime,
} from './operators/timing';
export { pipe } from './pipe';
export type { IScheduler, ITimedScheduler } from './schedulers/types';
export { toArray } from './to-array';
export { acquireReader, acquireWriter } from './tools/acquire';
export { type StreamReport, type StreamSnapshot, inspect } from './tools/inspect';
export { type ReadManyResult, readMany } from './tools/read-many';
export type { AnyReadable, AnyWritable, Operator } from './types';
