/** The run cannot be made at all (exit code 2). The message names the cause and the remedy. */
export class CannotRun extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
