import type { Monitor } from '../monitor.js';
import type { Job } from '../protocol.js';

/** An adapter: all that the runner knows about an engine. */
export interface Engine {
  name: string;
  version: string;
  /** It can import `Script.moduleUrl`. Other engines are given a module bundled into a classic script. */
  importsModules: boolean;
  /** It has workers, and can open a job's `page`. */
  isBrowser?: boolean;
  /** The esbuild target for a bundled module, such as "chrome87". Without one, its syntax is left as it is. */
  syntax?: string;
  /** Costly to start, so only one copy runs whatever --jobs says. */
  heavy?: boolean;
  open(): Promise<Session>;
}

export interface Session {
  /** It can take another job after one that completed. */
  reusable: boolean;
  /** Runs the job's scripts in a fresh global object, and tells the monitor what is printed and if the engine dies. */
  start(job: Job, monitor: Monitor): void;
  /** Leaves no process behind. `completed` says that the last job ended normally. */
  close(completed: boolean): Promise<void>;
}
