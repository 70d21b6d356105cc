/** How events, and the steps of their history, are stored. */
import { decode, encode } from '../../../shared/codec.ts';
import type { StudyEvent } from '../../../shared/study.ts';

export const EVENT_COLUMNS =
  'id, onset, duration, label, score, channels, comment, status, origin, author, runId, proposalSet';

/** In the order of the columns. A bare list keeps half a million events small. */
export type EventRow = [
  id: number,
  onset: number,
  duration: number,
  label: string,
  score: number | null,
  channels: string | null,
  comment: string,
  status: StudyEvent['status'],
  origin: StudyEvent['origin'],
  author: string,
  runId: string | null,
  proposalSet: string | null,
];

/** The events that a step touched, as they were and as they became. */
export interface EditStep {
  before: StudyEvent[];
  after: StudyEvent[];
}

/** Version 0.1.0 stored the events themselves. */
type StoredEvents = (StudyEvent | EventRow)[];

export function toRow(event: StudyEvent): EventRow {
  const { id, onset, duration, label, score, comment, status, origin, author, runId, proposalSet } = event;
  const channels = event.channels ? JSON.stringify(event.channels) : null;
  return [
    id,
    onset,
    duration,
    label,
    score ?? null,
    channels,
    comment,
    status,
    origin,
    author,
    runId,
    proposalSet,
  ];
}

export function toEvent(row: EventRow): StudyEvent {
  const [id, onset, duration, label, score, channels, comment, status, origin, author, runId, proposalSet] =
    row;
  return {
    id,
    onset,
    duration,
    label,
    score: score ?? undefined,
    channels: channels ? JSON.parse(channels) : undefined,
    comment,
    status,
    origin,
    author,
    runId,
    proposalSet,
  };
}

export function encodeStep({ before, after }: EditStep): Uint8Array {
  return encode({ before: before.values().map(toRow), after: after.values().map(toRow) });
}

export function decodeStep(bytes: Uint8Array): EditStep {
  const { before, after } = decode<Record<keyof EditStep, StoredEvents>>(bytes);
  const events = (stored: StoredEvents): StudyEvent[] =>
    stored.map((each) => (Array.isArray(each) ? toEvent(each) : each));
  return { before: events(before), after: events(after) };
}
