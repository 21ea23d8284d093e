/** What a differential tester may watch and vary. With nothing set, the Standard is followed to the tick. */
export interface Probe {
  /** Told when a program reaches a case that the Standard's text does not cover. */
  onGap?: (name: string) => void;
  /** Microtasks to wait at each point where the Standard leaves a pipe's timing open. */
  pipeDelay?: () => number;
  /** Microtasks to add before each other promise reaction, to find out whether an outcome depends on counting them. */
  reactionDelay?: () => number;
  /** Whether a pipe leaves its last read pending during its shutdown action, and so loses a chunk that comes then. */
  pipeKeepsRead?: boolean;
  /** Whether a pipe begins to shut down inside the very call that ends one of its streams. */
  pipeSeesAtOnce?: boolean;
}

export const probe: Probe = {};
