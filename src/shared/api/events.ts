import { z } from 'zod';
import { LIMITS } from '../../core/limits.ts';
import { EVENT_STATUSES, type StudyEvent } from '../study.ts';
import { endpoint } from '../endpoint.ts';

/** What Undo and Redo would do next, in words. */
export interface EditHistory {
  undo: string | null;
  redo: string | null;
}

/** `revision` counts a time line's changes, so the window can tell when it has missed one. */
export interface EventList {
  revision: number;
  events: StudyEvent[];
  history: EditHistory;
}

export interface EventChange {
  timelineId: string;
  revision: number;
  /** Who made it, by the name that they gave. `history` is theirs. */
  reader: string;
  /** New events in the order given, then altered ones. */
  put: StudyEvent[];
  removed: number[];
  history: EditHistory;
}

const recordingId = z.string();
const status = z.enum(EVENT_STATUSES);
const event = z.object({
  onset: z.number(),
  duration: z.number().nonnegative(),
  label: z.string().normalize(),
  score: z.number().optional(),
  channels: z.array(z.string()).optional(),
  comment: z.string().optional(),
});

/** Checks each event where it lies, since parsing half a million would keep a copy of them all. */
function manyOf<Item>(schema: z.ZodType<Item>): z.ZodArray<z.ZodCustom<Item, Item>> {
  return z.array(z.custom<Item>((item) => schema.safeParse(item).success, 'Not an event')).max(LIMITS.events);
}

const edit = z.object({
  /** For Undo and the log, such as "Accept 12 spikes". */
  description: z.string(),
  origin: z.enum(['reader', 'file', 'analysis']).default('reader'),
  add: manyOf(event.extend({ status: status.optional() })).default([]),
  /** An empty `channels` makes the event one of all channels. */
  update: z.array(event.partial().extend({ id: z.int(), status: status.optional() })).default([]),
  remove: z.array(z.int()).default([]),
});
export type EventEdit = z.input<typeof edit>;

const proposal = z.object({
  proposalSet: z.string(),
  runId: z.string().nullable(),
  events: manyOf(event),
  /** A detection this near to a reader's mark of its label, or to a decided event, is not proposed again. */
  toleranceSeconds: z.number().nonnegative().default(0.1),
});
export type Proposal = z.input<typeof proposal>;

export const eventsApi = {
  list: endpoint('events.list', z.object({ recordingId })).returns<EventList>(),
  /** One step of the undo history, however many events it touches. */
  edit: endpoint('events.edit', edit.extend({ recordingId })).returns<EventChange>(),
  /** Replaces the undecided events of a proposal set. Decisions and marks stay. */
  propose: endpoint('events.propose', proposal.extend({ recordingId })).returns<EventChange>(),
  undo: endpoint('events.undo', z.object({ recordingId })).returns<EventChange>(),
  redo: endpoint('events.redo', z.object({ recordingId })).returns<EventChange>(),
};
