/** Works out, from a study's images and events, how its runs sit on the EEG and what can be modelled. */
import { createHash } from 'node:crypto';
import { type EegEvent, LABELS } from '../../../core/eeg/events.ts';
import { InputError } from '../../../core/errors.ts';
import { type Alignment, alignRun, eventsDuringRun } from '../../../core/fmri/alignment.ts';
import { volumeRuns } from '../../../core/scanner/volumes/markers.ts';
import type { EegStretch, ImageDetails } from '../../../shared/fmri/api.ts';
import { eventSetsOf, type NamedEvents } from '../../../shared/fmri/event-sets.ts';
import {
  FIRST_READING,
  MODEL_RUN,
  type FmriReading,
  READING_SETTING,
  type StudyModel,
} from '../../../shared/fmri/model.ts';
import type { Run, StudyEvent } from '../../../shared/study.ts';
import type { Library } from '../studies/library.ts';
import { type ImageAttachment, imagesOf, TABLES } from './attachments.ts';
import { segmentationOf } from './label-places.ts';

export interface PlacedRun {
  image: ImageAttachment;
  stretch: EegStretch | null;
  alignment: Alignment | null;
  problem: string | null;
  /** Those of its recording that fall in it, as the EEG has them and with their times in the run. */
  events: { inEeg: StudyEvent; inRun: EegEvent }[];
}

export interface StudySetup {
  runs: PlacedRun[];
  t1: ImageAttachment | null;
  stretches: EegStretch[];
  eventSets: NamedEvents[];
  /** All events of the recordings that the runs belong to, during a run or not. */
  recorded: StudyEvent[][];
  segmentation: ReturnType<typeof segmentationOf>;
}

export function setupOf(library: Library, studyId: string): StudySetup {
  const images = imagesOf(library, studyId, 'bold');
  const timelines = library.studies
    .get(studyId)
    .recordings.filter(({ parentId }) => !parentId && images.length > 0)
    .map((recording) => {
      const events = library.events.all(recording.id);
      const trains = volumeRuns(
        events.filter(({ status }) => status !== 'rejected'),
        images[0].details.trSeconds ?? undefined,
      );
      return { recording, events, trains };
    });
  const stretches = timelines.flatMap(({ recording: { id, name, header }, trains }) =>
    (trains.length > 0 ? trains : [{ onsets: [] }]).map(({ onsets }, markedRun) => ({
      recordingId: id,
      markedRun,
      recordingName: name,
      durationSeconds: header.durationSeconds,
      volumeOnsets: onsets,
    })),
  );
  const runs = chooseStretches(images, stretches).map((stretch, index) =>
    place(
      images[index],
      stretch,
      timelines.find(({ recording }) => recording.id === stretch?.recordingId)?.events ?? [],
    ),
  );
  const during = runs.flatMap(({ events }) => events.map(({ inEeg }) => inEeg));
  const recorded = timelines
    .filter(({ recording }) => runs.some(({ stretch }) => stretch?.recordingId === recording.id))
    .map(({ events }) => events);
  const t1 = imagesOf(library, studyId, 't1')[0] ?? null;
  const segmentation = segmentationOf(library, t1);
  return { runs, t1, segmentation, stretches, recorded, eventSets: eventSetsOf(during, recorded) };
}

/** A run that the reader has not placed takes the first free train of markers whose count is nearest its own. */
function chooseStretches(images: ImageAttachment[], stretches: EegStretch[]): (EegStretch | null)[] {
  const linked = images.map(
    ({
      details: {
        settings: { link },
      },
    }) =>
      stretches.find(
        ({ recordingId, markedRun }) => recordingId === link?.recordingId && markedRun === link.markedRun,
      ),
  );
  const free = new Set(
    stretches.filter((stretch) => stretch.volumeOnsets.length > 0 && !linked.includes(stretch)),
  );
  return images.map(({ details: { scans } }, index) => {
    const misfit = ({ volumeOnsets }: EegStretch): number => Math.abs(volumeOnsets.length - scans);
    const stretch =
      linked[index] ??
      [...free].sort((a, b) => misfit(a) - misfit(b))[0] ??
      (stretches.length === 1 && images.length === 1 ? stretches[0] : null);
    free.delete(stretch);
    return stretch;
  });
}

function align(
  { name, scans, settings }: ImageDetails,
  trSeconds: number,
  stretch: EegStretch | null,
): Alignment {
  if (!stretch) throw new InputError(`No EEG has volume markers left for ${name}. Choose its recording.`);
  if (stretch.volumeOnsets.length > 0)
    return alignRun(name, { scans, trSeconds }, stretch.volumeOnsets, settings.leadVolumes);
  if (settings.startSeconds !== null) return { startSeconds: settings.startSeconds, clockRatio: 1 };
  throw new InputError(
    `${stretch.recordingName} has no volume markers. Remove its scanner artefacts, which finds the volumes, or give the EEG time of the first image.`,
  );
}

function place(image: ImageAttachment, stretch: EegStretch | null, recorded: StudyEvent[]): PlacedRun {
  const { name, scans, settings } = image.details;
  const trSeconds = settings.trSeconds ?? image.details.trSeconds;
  try {
    if (!trSeconds) throw new InputError(`${name} does not give its repetition time (TR). Enter it.`);
    const alignment = align(image.details, trSeconds, stretch);
    const events = settings.included ? eventsDuringRun(recorded, alignment, { scans, trSeconds }) : [];
    return { image, stretch, alignment, problem: null, events };
  } catch (error) {
    if (error instanceof InputError)
      return { image, stretch, alignment: null, problem: error.message, events: [] };
    throw error;
  }
}

export function includedRuns({ runs }: StudySetup): PlacedRun[] {
  return runs.filter(({ image }) => image.details.settings.included);
}

export function heartbeatsOf({ events }: PlacedRun): number[] {
  return events
    .filter(({ inEeg }) => inEeg.label === LABELS.heartbeat && inEeg.status !== 'rejected')
    .map(({ inRun }) => inRun.onset);
}

/** The run's events in the chosen sets, each labelled with its set. */
export function chosenEvents(
  { eventSets }: StudySetup,
  { events }: PlacedRun,
  chosen: readonly string[],
  clock: 'inEeg' | 'inRun',
): EegEvent[] {
  return eventSets
    .filter(({ name }) => chosen.includes(name))
    .flatMap(({ name, holds }) =>
      events
        .filter(({ inEeg }) => holds(inEeg))
        .map(({ [clock]: { onset, duration } }) => ({ onset, duration, label: name })),
    );
}

/** How many events of a set lie outside every included run. */
export function countOutsideRuns({ runs, recorded }: StudySetup, { holds }: NamedEvents): number {
  const inside = new Set(runs.flatMap(({ events }) => events.map(({ inEeg }) => inEeg)));
  return recorded.flat().filter((event) => holds(event) && !inside.has(event)).length;
}

/** Covers all that a fit takes from the study, so a model whose fingerprint differs is out of date. */
export function modelFingerprint(setup: StudySetup, chosen: readonly string[]): string {
  const runs = includedRuns(setup).map((run) => {
    const { settings, tableFingerprints = {} } = run.image.details;
    const { dropVolumes, trSeconds } = settings;
    const tables = TABLES.map((table) => tableFingerprints[table] ?? Boolean(settings[table]));
    return [
      run.image.fingerprint,
      dropVolumes,
      trSeconds,
      tables,
      chosenEvents(setup, run, chosen, 'inRun'),
      heartbeatsOf(run),
    ];
  });
  return createHash('sha256')
    .update(
      JSON.stringify([
        runs,
        setup.t1?.fingerprint,
        ...(setup.segmentation ? [setup.segmentation.bytes] : []),
      ]),
    )
    .digest('hex')
    .slice(0, 32);
}

/** Maps of version 1 have no null, and were signed with the random-field rule as the default. */
function untouchedReading(models: readonly Run[]): FmriReading {
  if (models.some(({ version }) => version > 1)) return FIRST_READING;
  return { ...FIRST_READING, rule: { ...FIRST_READING.rule, clusterRule: 'corrected' } };
}

/** What the report needs beyond the stored models. Null for a study that has none. */
export function fmriStateOf(
  library: Library,
  studyId: string,
  runs: readonly Run[],
): { reading: FmriReading; outdatedKeys: string[] } | null {
  const models = runs.filter((run): run is Run<StudyModel> => run.name === MODEL_RUN);
  if (models.length === 0) return null;
  const setup = setupOf(library, studyId);
  return {
    reading: library.settings.get<FmriReading>(studyId, READING_SETTING) ?? untouchedReading(models),
    outdatedKeys: models
      .filter(({ fingerprint, result }) => fingerprint !== modelFingerprint(setup, result.chosen))
      .map(({ key }) => key),
  };
}
