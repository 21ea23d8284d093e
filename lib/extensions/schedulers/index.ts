export { FrameScheduler } from './frame';
export { IdleScheduler, type IdleSchedulerOptions } from './idle';
export { type Priority, PriorityScheduler } from './priority';
export { TimeSliceScheduler, type TimeSliceSchedulerOptions } from './time-slice';
export type { IScheduler, ITimedScheduler } from './types';
export { VirtualScheduler } from './virtual';
