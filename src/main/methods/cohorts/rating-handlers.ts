import { randomInt } from 'node:crypto';
import { EVENT_TYPES, eventAgreementOf, pairMarkups } from '../../../core/cohorts/agreement.ts';
import { blindClip, CLIP } from '../../../core/cohorts/blind-clip.ts';
import { assignRaters, drawSample, type RatingItem, ratingResults } from '../../../core/cohorts/rating.ts';
import { type EegEvent, LABELS } from '../../../core/eeg/events.ts';
import type { MontageName } from '../../../core/eeg/montages.ts';
import { stateOf } from '../../../core/eeg/states.ts';
import { InputError } from '../../../core/errors.ts';
import { DEFAULT_VIEW, readPage } from '../../../core/review/page.ts';
import { Random } from '../../../core/stats/random.ts';
import type { Member } from '../../../shared/cohorts/api.ts';
import {
  blindApi,
  type BlindView,
  type Markup,
  markupsApi,
  ratingApi,
} from '../../../shared/cohorts/rating-api.ts';
import type { DataTable } from '../../../shared/cohorts/table.ts';
import { isConfirmed, type StudyEvent } from '../../../shared/study.ts';
import { CohortStore } from './cohort-store.ts';
import { RatingStore, type Round } from './rating-store.ts';
import { readEventFile } from '../../frame/files/event-files.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';

function itemAt({ raters }: Round, rater: number, turn: number): number {
  const item = raters[rater]?.queue[turn];
  if (item === undefined) throw new InputError('This round has no such event.');
  return item;
}

function clipOf(
  { origin }: Member,
  item: RatingItem,
  montage: MontageName,
  { recordings }: Services,
): BlindView['clip'] {
  try {
    const file = openRecording('path' in origin ? origin : recordings.source(origin.recordingId));
    try {
      const { clip, shown, eventOnset } = blindClip(file, item);
      return {
        page: readPage(clip, shown, { ...DEFAULT_VIEW, montage }),
        event: { onset: eventOnset, duration: item.duration },
      };
    } finally {
      file.close();
    }
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function keyOf({ ratings, items, members, raters }: Round): DataTable {
  return {
    name: 'ratings',
    title: 'Every rating',
    columns: [
      'Event',
      'Subject',
      'Group',
      'Cluster',
      'Onset (s)',
      'Duration (s)',
      'Rater',
      'Subject type',
      'Event type',
    ],
    rows: ratings.map(({ item, rater, subjectType, eventType }) => {
      const { member, group, cluster, onset, duration } = items[item];
      return [
        item + 1,
        members[member].name,
        group,
        cluster,
        onset,
        Number(duration.toFixed(3)),
        raters[rater].name,
        subjectType,
        eventType,
      ];
    }),
  };
}

/** States and the scanner's markers describe the recording; they are no reader's findings. */
function findingsOf(recordingId: string, { library }: Services): StudyEvent[] {
  const isFinding = (label: string): boolean =>
    (stateOf(label) ?? 'artefact') === 'artefact' && label !== LABELS.volume && label !== LABELS.heartbeat;
  return library.events
    .all(recordingId)
    .filter((event) => isConfirmed(event) && event.origin !== 'file' && isFinding(event.label));
}

function eventsOf(markup: Markup, other: Markup, services: Services): EegEvent[] {
  if ('author' in markup)
    return findingsOf(markup.recordingId, services).filter(({ author }) => author === markup.author);
  return readEventFile(
    markup.path,
    'author' in other ? services.library.studies.recording(other.recordingId).header : undefined,
  ).events;
}

export default [
  handle(ratingApi.rounds, ({ cohortId }, { library }) =>
    new RatingStore(library).list(cohortId).map(({ status }) => status),
  ),

  handle(ratingApi.begin, ({ cohortId, raters, perCluster }, { library, changed }) => {
    const run = new CohortStore(library).latestRun(cohortId, 'bursts');
    if (run?.result.analysis !== 'bursts')
      throw new InputError('Compare bursts first: the events to rate are drawn from their clusters.');
    if (new Set(raters).size < raters.length) throw new InputError('Give each rater a name of their own.');
    // A fixed seed would repeat the order of an earlier round, whose key the raters may have seen.
    const random = new Random(randomInt(2 ** 30));
    const items = drawSample(run.result.subjects, perCluster, random);
    if (items.length === 0) throw new InputError(`No burst has ${CLIP.seconds} s of unbroken EEG around it.`);
    const groups = run.result.groups.map(({ name }) => name);
    new RatingStore(library).begin(cohortId, {
      members: run.members,
      groups,
      items,
      raters: assignRaters(items.length, raters, random),
    });
    changed('rating');
  }),

  handle(ratingApi.end, ({ roundId }, { library, changed }) => {
    new RatingStore(library).end(roundId);
    changed('rating');
  }),

  handle(ratingApi.remove, ({ roundId }, { library, changed }) => {
    new RatingStore(library).remove(roundId);
    changed('rating');
  }),

  handle(ratingApi.results, ({ roundId }, { library }) => {
    const round = new RatingStore(library).get(roundId);
    if (!round.status.isFinished)
      throw new InputError('The results stay hidden until every rater has finished.');
    return { ...ratingResults(round.items, round.raters, round.groups, round.ratings), key: keyOf(round) };
  }),

  handle(blindApi.view, ({ roundId, rater, turn, montage }, services) => {
    const round = new RatingStore(services.library).get(roundId);
    const index = itemAt(round, rater, turn);
    const item = round.items[index];
    const given = round.ratings.find((rating) => rating.rater === rater && rating.item === index);
    return {
      clip: clipOf(round.members[item.member], item, montage, services),
      answer: given ? { subjectType: given.subjectType, eventType: given.eventType } : null,
    };
  }),

  handle(blindApi.answer, ({ roundId, rater, turn, subjectType, eventType }, { library }) => {
    const store = new RatingStore(library);
    const round = store.get(roundId);
    if (round.status.isFinished)
      throw new InputError('This round has finished, so its answers can no longer change.');
    if (!round.groups.includes(subjectType) || !EVENT_TYPES.includes(eventType))
      throw new InputError('That is not one of the choices.');
    store.rate(roundId, { rater, item: itemAt(round, rater, turn), subjectType, eventType });
  }),

  handle(markupsApi.authors, ({ recordingId }, services) => [
    ...new Set(findingsOf(recordingId, services).map(({ author }) => author)),
  ]),

  handle(markupsApi.compare, ({ first, second, toleranceSeconds }, services) =>
    eventAgreementOf(
      pairMarkups(eventsOf(first, second, services), eventsOf(second, first, services), toleranceSeconds),
    ),
  ),
];
