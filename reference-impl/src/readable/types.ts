import type { Callback } from '../webidl/conversions';

export type StartAlgorithm = () => unknown;
export type PullAlgorithm = () => Promise<unknown>;
export type CancelAlgorithm = (reason: unknown) => Promise<unknown>;

export interface ReadRequest {
  chunkSteps(chunk: unknown): void;
  closeSteps(): void;
  errorSteps(e: unknown): void;
}

export interface ReadIntoRequest {
  chunkSteps(chunk: ArrayBufferView): void;
  closeSteps(chunk: ArrayBufferView | undefined): void;
  errorSteps(e: unknown): void;
}

export interface UnderlyingSource {
  start?: Callback<unknown>;
  pull?: Callback<Promise<unknown>>;
  cancel?: Callback<Promise<unknown>>;
  type?: 'bytes';
  autoAllocateChunkSize?: number;
}

export interface StreamPipeOptions {
  preventClose: boolean;
  preventAbort: boolean;
  preventCancel: boolean;
  signal?: AbortSignal;
}
