import { basename } from 'node:path';
import alpha from '../../../../core/alpha/alpha.analysis.ts';
import { byFeatureSet, FEATURE_SET_TITLES, FEATURE_SETS } from '../../../../core/alpha/features.ts';
import { POWER_BANDS } from '../../../../core/alpha/measures.ts';
import { positionText } from '../../../../core/alpha/normality.ts';
import { referenceLimits } from '../../../../core/alpha/reference.ts';
import { WINDOW_SECONDS } from '../../../../core/alpha/windows.ts';
import { type EegEvent, LABELS } from '../../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../../core/eeg/recording.ts';
import { stateOf } from '../../../../core/eeg/states.ts';
import { InputError } from '../../../../core/errors.ts';
import { backgroundFacts, indexText, scoreNotes } from '../../../../shared/alpha/wording.ts';
import { readReference, starterReference } from '../../../frame/files/reference-files.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { marksOfFile } from '../../../methods/cohorts/marks-beside.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';

/** A table that marks eye closure is read as annotations are. In any other, each stretch listed is to be used. */
function segmentEvents(path: string, recording: RecordingFile): EegEvent[] {
  const rows = readEventTable(path, recording);
  const artefacts = [...rows, ...recording.annotations()].filter(
    ({ label }) => stateOf(label) === 'artefact',
  );
  if (rows.some(({ label }) => stateOf(label) === 'eyesClosed')) return [...rows, ...artefacts];
  const stretches = rows.filter((row) => row.duration >= WINDOW_SECONDS && !artefacts.includes(row));
  if (stretches.length === 0)
    throw new InputError(
      `${basename(path)} marks no "eyes closed", and lists no stretch of ${WINDOW_SECONDS} s or more.`,
    );
  return [...stretches.map((row) => ({ ...row, label: LABELS.eyesClosed })), ...artefacts];
}

export default analysisCommand({
  analysis: alpha,
  summary: 'Measure the background, and score its alpha rhythm against a healthy reference',
  configure(command) {
    command
      .option(
        '--reference <file>',
        'a file made by `interictal reference`, in place of the starter reference',
      )
      .option('--segments <table>', "the eyes-closed stretches, in place of the file's annotations");
  },
  input: (options: { reference?: string; segments?: string }, recording) => ({
    events: options.segments ? segmentEvents(options.segments, recording) : marksOfFile(recording, warn),
    reference: options.reference ? readReference(options.reference) : starterReference(),
  }),
  output(result, _, recording) {
    const { normality, measures, eyes } = result;
    if (!normality) {
      const advice =
        eyes.source === 'unseen'
          ? ' Mark the stretches with closed eyes (--segments), or use all of it with --eyes whole.'
          : '';
      throw new InputError(`${basename(recording.source!.path)}: ${result.shortfall}${advice}`);
    }
    const { scores, features, reference } = normality;
    const limits = referenceLimits(reference);
    result.warnings.forEach((warning) => warn(warning));
    const scoreRows = FEATURE_SETS.map((set) => [
      `  ${FEATURE_SET_TITLES[set]}`,
      scores[set].probability.toFixed(3),
      positionText(scores[set], reference.subjects),
    ]);
    return {
      json: {
        probabilityOfNormality: scores.all.probability,
        windows: result.windowOnsets.length,
        features,
        featureSets: byFeatureSet((set) => scores[set]),
        reference: {
          name: reference.name,
          subjects: reference.subjects,
          youngest: reference.youngest,
          oldest: reference.oldest,
          limits,
        },
        derivations: reference.derivations,
        alphaIndex: normality.index,
        handedness: result.handedness,
        ageYears: result.ageYears,
        segments: eyes.closed,
        segmentSource: eyes.source,
        windowOnsets: result.windowOnsets,
        rejectedOnsets: result.rejectedOnsets,
        badElectrodes: result.badElectrodes,
        components: result.components.map(({ kind, removed, varianceShare, field }, index) => ({
          number: index + 1,
          kind,
          removed,
          varianceShare,
          fieldUv: field,
        })),
        blinks: result.blinks,
        electrodes: measures.electrodes,
        dominantHz: measures.dominantHz,
        bands: POWER_BANDS,
        bandPowerUv2: measures.bandPowerUv2,
        asymmetry: measures.asymmetry,
        warnings: result.warnings,
      },
      text: [
        'Probability of normality',
        textTable(scoreRows),
        scoreNotes(result),
        indexText(result) ?? '',
        '',
        textTable(backgroundFacts(result)),
      ].join('\n'),
    };
  },
});
