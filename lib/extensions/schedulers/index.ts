export { FrameScheduler } from './frame';
export { IdleScheduler, type IdleSchedulerOptions } from './idle';
export { PriorityScheduler } from './priority';
export { TimeSliceScheduler, type TimeSliceSchedulerOptions } from './time-slice';
export type { IScheduler, ITimedScheduler, Priority } from './types';
export { VirtualScheduler } from './virtual';
