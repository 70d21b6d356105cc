import type { EegEvent } from '../../../core/eeg/events.ts';
import { InputError } from '../../../core/errors.ts';
import { identifiersOf, withoutIdentifiers } from '../../../core/formats/anonymise.ts';
import { LIMITS } from '../../../core/limits.ts';
import type { EditHistory, EventChange, EventEdit, EventList, Proposal } from '../../../shared/api/events.ts';
import { counted } from '../../../shared/format.ts';
import { type Study, type StudyEvent, timelineOf } from '../../../shared/study.ts';
import type { AuditLog } from './audit-log.ts';
import type { Database } from './database.ts';
import {
  decodeStep,
  type EditStep,
  encodeStep,
  EVENT_COLUMNS,
  type EventRow,
  toEvent,
  toRow,
} from './event-rows.ts';
import { reconcileProposals } from './proposals.ts';
import type { Studies } from './studies.ts';
import { unreadAnnotations } from './unread-annotations.ts';

type EditRow = { id: number; description: string; change: Uint8Array };
type EventSource = Pick<StudyEvent, 'origin' | 'status'> &
  Partial<Pick<StudyEvent, 'author' | 'runId' | 'proposalSet'>>;

/** Ids count from 1. An event has this one until it is written. */
const UNNUMBERED = 0;
const EVENTS = `SELECT ${EVENT_COLUMNS} FROM events WHERE recordingId = ?`;
/** Steps from before readers were told apart are anyone's. */
const OWN_EDITS = 'recordingId = ? AND (reader = ? OR reader IS NULL)';
const STEPS_KEPT = 1000;

/** The events of each time line, with each reader's undo history. A cleaned copy's id stands for its original's. */
export class Events {
  private readonly database: Database;
  private readonly log: AuditLog;
  private readonly studies: Studies;
  private readonly revisions = new Map<string, number>();

  constructor(database: Database, log: AuditLog, studies: Studies) {
    this.database = database;
    this.log = log;
    this.studies = studies;
  }

  /** In order of onset. */
  all(recordingId: string): StudyEvent[] {
    return this.database
      .lists<EventRow>(`${EVENTS} ORDER BY onset, id`, this.timeline(recordingId))
      .map(toEvent);
  }

  list(recordingId: string): EventList {
    const timelineId = this.timeline(recordingId);
    return {
      revision: this.revisions.get(timelineId) ?? 0,
      events: this.all(timelineId),
      history: this.history(timelineId),
    };
  }

  edit(
    recordingId: string,
    { description, origin = 'reader', add = [], update = [], remove = [] }: EventEdit,
  ): EventChange {
    const author = this.log.reader();
    return this.commit(recordingId, description, (timelineId) => {
      const [updated, removed] = [update.map(({ id }) => id), remove].map((ids) =>
        ids.map((id) => this.one(timelineId, id)),
      );
      const added = add.map((event) => newEvent(event, { origin, author, status: event.status ?? 'marked' }));
      const altered = updated.map((event, index) => patched(event, update[index], author));
      const after = this.write(timelineId, added.concat(altered), removed);
      return this.remember(timelineId, description, { before: [...updated, ...removed], after });
    });
  }

  propose(
    recordingId: string,
    { proposalSet, runId, events, toleranceSeconds = 0.1 }: Proposal,
  ): EventChange {
    const description = `Propose ${counted(events.length, 'event')}`;
    return this.commit(recordingId, description, (timelineId) => {
      const { fresh, outdated } = reconcileProposals(
        this.all(timelineId),
        events,
        proposalSet,
        toleranceSeconds,
      );
      const added = fresh.map((event) =>
        newEvent(event, { origin: 'analysis', status: 'proposed', runId, proposalSet }),
      );
      return this.remember(timelineId, description, {
        before: outdated,
        after: this.write(timelineId, added, outdated),
      });
    });
  }

  /** Moves a run's undecided proposals to another set. The reader sees no change, so it is no step of Undo. */
  refile(recordingId: string, runId: string, proposalSet: string): EventChange {
    return this.commit(recordingId, 'Keep an earlier search’s proposals apart', (timelineId) => {
      const before = this.all(timelineId).filter(
        (event) => event.runId === runId && event.status === 'proposed',
      );
      const moved = before.map((event) => ({ ...event, proposalSet }));
      return { before, after: this.write(timelineId, moved, []) };
    });
  }

  /** A file's own annotations, less those read before it changed. The history starts there, so Undo leaves them alone. */
  addAnnotations(recordingId: string, annotations: readonly EegEvent[]): EventChange {
    return this.commit(
      recordingId,
      `Read ${counted(annotations.length, 'annotation')} from the file`,
      (timelineId) => {
        this.studies.noteAnnotationsRead(recordingId);
        const read = this.all(timelineId).filter(({ origin }) => origin === 'file');
        const added = unreadAnnotations(annotations, read).map((event) =>
          newEvent(event, { origin: 'file', status: 'marked' }),
        );
        return { before: [], after: this.write(timelineId, added, []) };
      },
    );
  }

  undo(recordingId: string): EventChange {
    return this.travel(recordingId, 'undo');
  }

  redo(recordingId: string): EventChange {
    return this.travel(recordingId, 'redo');
  }

  private travel(recordingId: string, direction: keyof EditHistory): EventChange {
    const edit = this.nextEdit<EditRow>(this.timeline(recordingId), direction, 'id, description, change');
    if (!edit) throw new InputError(`There is nothing to ${direction}.`);
    const isUndo = direction === 'undo';
    const { before, after } = decodeStep(edit.change);
    const step = this.stillPossible(
      this.timeline(recordingId),
      isUndo ? { before: after, after: before } : { before, after },
    );
    if (step.before.length + step.after.length === 0) {
      this.database.run('DELETE FROM edits WHERE id = ?', edit.id);
      throw new InputError(
        `Another reader has changed those events since, so “${edit.description}” cannot be ${direction}ne.`,
      );
    }
    return this.commit(recordingId, `${isUndo ? 'Undo' : 'Redo'}: ${edit.description}`, (timelineId) => {
      this.write(timelineId, step.after, goneIn(step));
      this.database.run('UPDATE edits SET undone = ? WHERE id = ?', Number(isUndo), edit.id);
      return step;
    });
  }

  /** Without the events that are no longer as the step expects, since another reader has been at them. */
  private stillPossible(timelineId: string, { before, after }: EditStep): EditStep {
    const expected = new Map(before.map((event) => [event.id, event]));
    const isAsLeft = ({ id }: StudyEvent): boolean => {
      const [stored, event] = [this.row(timelineId, id), expected.get(id)];
      return stored && event
        ? toRow(event).every((value, column) => value === stored[column])
        : !stored && !event;
    };
    return { before: before.filter(isAsLeft), after: after.filter(isAsLeft) };
  }

  private commit(recordingId: string, action: string, change: (timelineId: string) => EditStep): EventChange {
    const recording = this.studies.recording(recordingId);
    const timelineId = timelineOf(recording);
    const step = this.log.record(
      recording.studyId,
      withoutPatient(action, this.studies.get(recording.studyId)),
      () => change(timelineId),
    );
    const revision = (this.revisions.get(timelineId) ?? 0) + 1;
    this.revisions.set(timelineId, revision);
    return {
      timelineId,
      revision,
      reader: this.log.namedReader(),
      put: step.after,
      removed: goneIn(step).map(({ id }) => id),
      history: this.history(timelineId),
    };
  }

  private write(timelineId: string, put: StudyEvent[], remove: readonly StudyEvent[]): StudyEvent[] {
    for (const { id } of remove)
      this.database.run('DELETE FROM events WHERE recordingId = ? AND id = ?', timelineId, id);
    let { lastEventId } = this.database.get<{ lastEventId: number }>(
      'SELECT lastEventId FROM recordings WHERE id = ?',
      timelineId,
    )!;
    for (const event of put) if (event.id === UNNUMBERED) event.id = ++lastEventId;
    const rows = put.values().map((event) => [timelineId, ...toRow(event)]);
    this.database.replaceAll('events', `recordingId, ${EVENT_COLUMNS}`, rows);
    this.database.run('UPDATE recordings SET lastEventId = ? WHERE id = ?', lastEventId, timelineId);
    const { count } = this.database.get<{ count: number }>(
      'SELECT count(*) AS count FROM events WHERE recordingId = ?',
      timelineId,
    )!;
    if (count > LIMITS.events) {
      throw new InputError(
        `A recording can hold at most ${LIMITS.events.toLocaleString('en')} events; nothing was added.`,
      );
    }
    return put;
  }

  private remember(timelineId: string, description: string, step: EditStep): EditStep {
    if (step.before.length + step.after.length === 0) return step;
    const reader = this.log.namedReader();
    this.database.run(`DELETE FROM edits WHERE ${OWN_EDITS} AND undone`, timelineId, reader);
    this.database.insert('edits', { recordingId: timelineId, description, reader, change: encodeStep(step) });
    this.database.run(
      'DELETE FROM edits WHERE id IN (SELECT id FROM edits WHERE recordingId = ? ORDER BY id DESC LIMIT -1 OFFSET ?)',
      timelineId,
      STEPS_KEPT,
    );
    return step;
  }

  private history(timelineId: string): EditHistory {
    const describe = (direction: keyof EditHistory): string | null =>
      this.nextEdit<{ description: string }>(timelineId, direction, 'description')?.description ?? null;
    return { undo: describe('undo'), redo: describe('redo') };
  }

  private nextEdit<Row>(timelineId: string, direction: keyof EditHistory, columns: string): Row | undefined {
    const which = direction === 'undo' ? 'NOT undone ORDER BY id DESC' : 'undone ORDER BY id';
    return this.database.get<Row>(
      `SELECT ${columns} FROM edits WHERE ${OWN_EDITS} AND ${which} LIMIT 1`,
      timelineId,
      this.log.namedReader(),
    );
  }

  private row(timelineId: string, id: number): EventRow | undefined {
    return this.database.lists<EventRow>(`${EVENTS} AND id = ?`, timelineId, id)[0];
  }

  private one(timelineId: string, id: number): StudyEvent {
    const row = this.row(timelineId, id);
    if (!row) throw new InputError('An event in this edit no longer exists, so nothing was changed.');
    return toEvent(row);
  }

  private timeline(recordingId: string): string {
    return timelineOf(this.studies.recording(recordingId));
  }
}

/** A description may quote a label, which may name the patient. Its verb stays, even for a patient called Mark. */
function withoutPatient(action: string, { patient, recordings }: Study): string {
  const identifying = identifiersOf(patient, recordings);
  const [verb] = /^(Undo: |Redo: )?\S*/.exec(action)!;
  return verb + withoutIdentifiers(action.slice(verb.length), identifying);
}

function goneIn({ before, after }: EditStep): StudyEvent[] {
  if (before.length === 0) return [];
  const kept = new Set(after.map(({ id }) => id));
  return before.filter(({ id }) => !kept.has(id));
}

function newEvent(
  { onset, duration, label, score, channels, comment = '' }: EegEvent & { comment?: string },
  { origin, status, author = '', runId = null, proposalSet = null }: EventSource,
): StudyEvent {
  return {
    id: UNNUMBERED,
    onset,
    duration,
    label,
    score,
    channels: channels?.length ? channels : undefined,
    comment,
    status,
    origin,
    author,
    runId,
    proposalSet,
  };
}

function patched(event: StudyEvent, patch: Partial<StudyEvent>, reader: string): StudyEvent {
  const given = Object.fromEntries(Object.entries(patch).filter(([, value]) => value !== undefined));
  const next: StudyEvent = { ...event, ...given };
  const author = next.status === event.status ? event.author : reader;
  return { ...next, author, channels: next.channels?.length ? next.channels : undefined };
}
