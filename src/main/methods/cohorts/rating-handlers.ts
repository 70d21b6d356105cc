import { randomInt } from 'node:crypto';
import { EVENT_TYPES, eventAgreementOf, pairMarkups } from '../../../core/cohorts/agreement.ts';
import { CLIP } from '../../../core/cohorts/blind-clip.ts';
import type { CohortResult } from '../../../core/cohorts/cohort.ts';
import {
  assignRaters,
  drawSample,
  type RatingItem,
  ratingResults,
  SCORE_BANDS,
} from '../../../core/cohorts/rating.ts';
import { type EegEvent, LABELS } from '../../../core/eeg/events.ts';
import type { MontageName } from '../../../core/eeg/montages.ts';
import { stateOf } from '../../../core/eeg/states.ts';
import { InputError } from '../../../core/errors.ts';
import { DUMMY_VOLUME } from '../../../core/scanner/volumes/markers.ts';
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
import cohortFiles from './cohort-files.task.ts';
import { CohortStore } from './cohort-store.ts';
import { RatingStore, type Round } from './rating-store.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';

function itemAt({ raters }: Round, rater: number, turn: number): number {
  const item = raters[rater]?.queue[turn];
  if (item === undefined) throw new InputError('This round has no such event.');
  return item;
}

async function clipOf(
  { origin }: Member,
  item: RatingItem,
  montage: MontageName,
  { recordings, disk }: Services,
): Promise<BlindView['clip']> {
  try {
    const source = 'path' in origin ? origin : recordings.source(origin.recordingId);
    return await disk.call(cohortFiles, 'clip', source.path, source, item, montage);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function poolsOf(result: CohortResult): Parameters<typeof drawSample>[0] {
  if (result.analysis === 'bursts') return result.subjects;
  if (result.analysis !== 'spikes') return [];
  return result.subjects.flatMap(({ member, group, pool }) => (pool ? { member, group, ...pool } : []));
}

function keyOf({ ratings, items, members, raters, analysis }: Round): DataTable {
  return {
    name: 'ratings',
    title: 'Every rating',
    columns: [
      'Event',
      'Subject',
      'Group',
      analysis === 'spikes' ? 'Score' : 'Cluster',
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
        analysis === 'spikes' ? SCORE_BANDS[cluster - 1] : cluster,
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
    (stateOf(label) ?? 'artefact') === 'artefact' &&
    ![LABELS.volume, DUMMY_VOLUME, LABELS.heartbeat].includes(label);
  return library.events
    .all(recordingId)
    .filter((event) => isConfirmed(event) && event.origin !== 'file' && isFinding(event.label));
}

async function eventsOf(markup: Markup, other: Markup, services: Services): Promise<EegEvent[]> {
  if ('author' in markup)
    return findingsOf(markup.recordingId, services).filter(({ author }) => author === markup.author);
  const recording =
    'author' in other ? services.library.studies.recording(other.recordingId).header : undefined;
  return (await services.disk.call(cohortFiles, 'events', markup.path, recording)).events;
}

export default [
  handle(ratingApi.rounds, ({ cohortId }, { library }) =>
    new RatingStore(library).list(cohortId).map(({ status }) => status),
  ),

  handle(ratingApi.begin, ({ cohortId, raters, analysis, perCluster }, { library, changed }) => {
    const run = new CohortStore(library).latestRun(cohortId, analysis);
    if (!run)
      throw new InputError(`Compare ${analysis} first: the events to rate are drawn from that result.`);
    if (new Set(raters).size < raters.length) throw new InputError('Give each rater a name of their own.');
    // A fixed seed would repeat the order of an earlier round, whose key the raters may have seen.
    const random = new Random(randomInt(2 ** 30));
    const items = drawSample(poolsOf(run.result), perCluster, random);
    if (items.length === 0)
      throw new InputError(`None of the ${analysis} has ${CLIP.seconds} s of unbroken EEG around it.`);
    const groups = run.result.groups.map(({ name }) => name);
    new RatingStore(library).begin(cohortId, {
      analysis,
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

  handle(blindApi.view, async ({ roundId, rater, turn, montage }, services) => {
    const round = new RatingStore(services.library).get(roundId);
    const index = itemAt(round, rater, turn);
    const item = round.items[index];
    const given = round.ratings.find((rating) => rating.rater === rater && rating.item === index);
    return {
      clip: await clipOf(round.members[item.member], item, montage, services),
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

  handle(markupsApi.compare, async ({ first, second, toleranceSeconds }, services) =>
    eventAgreementOf(
      pairMarkups(
        await eventsOf(first, second, services),
        await eventsOf(second, first, services),
        toleranceSeconds,
      ),
    ),
  ),
];
