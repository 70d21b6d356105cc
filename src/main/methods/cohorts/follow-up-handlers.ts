import type { AlphaResult } from '../../../core/alpha/alpha.analysis.ts';
import { type FollowUpPoint, type FollowUpRates, tallyOf } from '../../../core/cohorts/follow-up.ts';
import { totalSeconds } from '../../../core/eeg/events.ts';
import { followUpApi } from '../../../shared/cohorts/api.ts';
import type { FindingKind } from '../../../shared/findings/finding.ts';
import {
  inputFingerprint,
  isConfirmed,
  type Run,
  type Study,
  type StudyRecording,
  timelineOf,
} from '../../../shared/study.ts';
import { handle } from '../../frame/handlers/handler.ts';
import type { Library } from '../../frame/studies/library.ts';

function versionsOf(recording: StudyRecording, study: Study): StudyRecording[] {
  return study.recordings.filter((other) => timelineOf(other) === recording.id);
}

/** The runs on a recording and on its cleaned copies that are not out of date, oldest first. */
function runsOn(recording: StudyRecording, study: Study, name: string, library: Library): Run[] {
  const versions = versionsOf(recording, study);
  return library.runs
    .current(study.id, name)
    .filter((run) =>
      versions.some(
        (version) => version.id === run.recordingId && inputFingerprint(version) === run.fingerprint,
      ),
    );
}

async function pointOf(recording: StudyRecording, study: Study, library: Library): Promise<FollowUpPoint> {
  // Loaded only when wanted, to keep the launch short.
  const [
    { interictalTime, patternsOf, timelineSource },
    { kindOfLabel },
    { whyAlphaIsStale },
    { ageShortfall },
  ] = await Promise.all([
    import('../../../shared/findings/list.ts'),
    import('../../../shared/findings/labels.ts'),
    import('../../../shared/findings/background.ts'),
    import('../../../core/alpha/normality.ts'),
  ]);
  const { startTime, segments } = recording.header;
  const events = library.events.all(recording.id);
  const runs = ['artefacts', 'patterns'].flatMap((name) => runsOn(recording, study, name, library));
  const source = timelineSource(
    { study, events: { [recording.id]: events }, runs },
    versionsOf(recording, study),
  );
  const patterns = patternsOf(source);
  const time = interictalTime(source, [...patterns.seizures, ...patterns.runs]);
  const tally = (
    analysis: string,
    kind: FindingKind,
    measure: Parameters<typeof tallyOf>[2],
  ): FollowUpRates | null => {
    const own = [...Map.groupBy(events, ({ label }) => label)].flatMap(([label, same]) =>
      kindOfLabel(label) === kind ? same : [],
    );
    if (own.length === 0 && runsOn(recording, study, analysis, library).length === 0) return null;
    return tallyOf(
      { confirmed: own.filter(isConfirmed), unreviewed: own.filter(({ status }) => status === 'proposed') },
      time,
      measure,
    );
  };
  // What the report withholds is withheld here too.
  const alpha = runsOn(recording, study, 'alpha', library).at(-1) as Run<AlphaResult> | undefined;
  const background =
    alpha && alpha.result.eyes.source !== 'unseen' && !whyAlphaIsStale(alpha, source)
      ? alpha.result
      : undefined;
  const normality = background?.normality;
  const isOfOtherAge =
    normality && alpha?.parameters.age === undefined && ageShortfall(normality.reference, source.ageYears);
  return {
    recordingId: recording.id,
    name: recording.name,
    startTime,
    recordedSeconds: totalSeconds(segments),
    searchedSeconds: totalSeconds(time.searched),
    spikesPerHour: tally('spikes', 'discharges', 'perHour'),
    gpfaSecondsPerHour: tally('gpfa', 'gpfa', 'secondsPerHour'),
    alpha:
      normality && !isOfOtherAge
        ? { probability: normality.scores.all.probability, reference: normality.reference.name }
        : null,
    dominantHz: background?.measures.dominantHz ?? null,
  };
}

export default [
  handle(followUpApi.of, async ({ studyId }, { library }) => {
    const study = library.studies.get(studyId);
    const originals = study.recordings.filter(({ parentId }) => !parentId);
    const points = await Promise.all(originals.map((recording) => pointOf(recording, study, library)));
    return points.sort(
      (a, b) => (a.startTime ?? '').localeCompare(b.startTime ?? '') || a.name.localeCompare(b.name),
    );
  }),
];
