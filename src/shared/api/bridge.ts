import type { Outcome } from '../outcome.ts';
import type { EventChange } from './events.ts';
import type { JobStatus } from './runs.ts';

export type MenuCommand = 'open' | 'demo' | 'preferences' | 'keys' | 'doctor' | 'about';

/** What the main process tells the window unasked. */
export type Push =
  | { type: 'changed'; topics: string[] }
  | { type: 'events'; change: EventChange }
  /** In place of a change that is too large to push. */
  | { type: 'eventsOutdated'; timelineId: string; revision: number }
  | { type: 'jobs'; jobs: JobStatus[] }
  | { type: 'problem'; message: string }
  | { type: 'menu'; command: MenuCommand };

/** The window's only way out: IPC in Electron, loopback HTTP in a browser. */
export interface Bridge {
  /** `reader` is the name of this window's reader, empty if they gave none. */
  call(name: string, input: unknown, reader?: string): Promise<Outcome<unknown>>;
  listen(listener: (push: Push) => void): void;
  /** A dropped file's place on the disk. A browser does not tell. */
  pathOf?(file: File): string;
}

export const READER_HEADER = 'interictal-reader';
export const IPC_CALL = 'interictal:call';
export const IPC_PUSH = 'interictal:push';
