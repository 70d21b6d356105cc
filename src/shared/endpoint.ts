import type { z } from 'zod';

/** One call from the window to the main process. Its name is `topic.verb`; a topic's queries refresh together. */
export interface Endpoint<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  name: string;
  input: Schema;
  /** Carries the type only. */
  output?: Output;
}

export function endpoint<Schema extends z.ZodType>(
  name: `${string}.${string}`,
  input: Schema,
): { returns<Output = void>(): Endpoint<Schema, Output> } {
  return { returns: () => ({ name, input }) };
}
