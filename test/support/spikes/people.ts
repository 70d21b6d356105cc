/** The public recordings that the model of candidates is fitted to and measured on, by person. */
import { readdirSync, readFileSync } from 'node:fs';
import { allChannels, type Recording } from '../../../src/core/eeg/recording.ts';
import { pointedness } from '../../../src/core/spikes/candidates/traces.ts';
import { layoutOf, spikeEeg } from '../../../src/core/spikes/eeg.ts';
import { summits } from '../../../src/core/spikes/peaks.ts';
import { quantile } from '../../../src/core/stats/descriptive.ts';
import { openRecording } from '../../../src/main/frame/files/open-recording.ts';
import { dataPath } from '../data.ts';

/** Each person is in one fold, with all their recordings and every discharge cut from them. */
export const FOLDS = 4;

export const openData = (path: string) => openRecording({ path: dataPath(path) });

/**
 * Clips that experts called periodic discharges or seizures (Jing et al. 2023), and an absence. The experts timed
 * nothing, so the times are model-labelled: a rule for each clip, checked on plots. A discharge is a peak of that
 * sign and width at that electrode, `apart` seconds from a higher one, and over `share` of the clip's large ones.
 */
const RULES = [
  ['LPD_sample1.vhdr', 'P4', 1, 0.024, 0.6, 0.35],
  ['LPD_sample2.vhdr', 'P4', 1, 0.018, 0.6, 0.45],
  ['LPD_sample3.edf', 'P7', -1, 0.06, 0.55, 0.4],
  ['GPD_sample1.vhdr', 'F4', 1, 0.024, 0.6, 0.3],
  ['GPD_sample2.edf', 'Fp1', 1, 0.036, 0.35, 0.4],
  ['SZ_sample1.vhdr', 'F4', -1, 0.012, 0.2, 0.4],
  ['IRR_04.edf', 'C4', 1, 0.012, 0.3, 0.3],
  ['SZ_sample2.vhdr', 'O2', -1, 0.018, 0.4, 0.5],
  ['IRR_07.edf', 'F4', 1, 0.018, 0.8, 0.4],
  ['IRR_06.edf', 'F3', -1, 0.036, 0.35, 0.4],
  ['IRR_03.edf', 'F7', 1, 0.018, 0.35, 0.4],
  ['IRR_08.edf', 'F3', 1, 0.024, 0.6, 0.5],
  ['absence.edf', 'Fz', 1, 0.018, 0.22, 0.4],
] as const;
const EDGE_SECONDS = 0.3;

export type Patient = ReturnType<typeof patients>[number];

export function patients() {
  return RULES.map(([file, electrode, sign, width, apart, share], index) => {
    const recording = openData(`epilepsy/${file}`);
    const { names, rateHz, signals } = searchedSignals(recording);
    const heights = pointedness(signals[names.indexOf(electrode)], width, rateHz).map((x) => sign * x);
    const peaks = summits(heights, 0, Math.round(apart * rateHz)).filter(
      (at) => Math.min(at, heights.length - at) > EDGE_SECONDS * rateHz,
    );
    const least =
      share *
      quantile(
        peaks.map((at) => heights[at]),
        0.9,
      );
    const onsets = peaks.filter((at) => heights[at] > least).map((at) => at / rateHz);
    return { name: file.replace(/\..*/, ''), fold: index % FOLDS, recording, names, rateHz, signals, onsets };
  });
}

/** A whole recording at 1–45 Hz, against the average. */
export function searchedSignals(recording: Recording) {
  const { layout } = layoutOf(recording);
  const eeg = spikeEeg(recording, layout);
  const signals = eeg.read(allChannels(eeg), 0, Math.floor(recording.durationSeconds * layout.rateHz));
  return { ...layout, signals };
}

export const GROUPS = ['headset', 'open-closed', 'healthy', 'monitoring', 'slow'] as const;
export type Background = ReturnType<typeof backgrounds>[number];

/** EEG that is taken to hold no discharge. That of the patients in `monitoring` may hold a few. */
export function backgrounds() {
  const filesIn = (folder: string, pattern: RegExp) =>
    readdirSync(dataPath(folder))
      .filter((file) => pattern.test(file))
      .sort()
      .map((file) => `${folder}/${file}`);
  const participants = readFileSync(dataPath('headset/participants.tsv'), 'utf8');
  const paths = {
    headset: filesIn('headset', /\.edf$/).filter((path) =>
      participants.includes(`${path.slice(8)}\tcontrol`),
    ),
    'open-closed': filesIn('open-closed', /\.edf$/),
    healthy: filesIn('healthy', /\.edf$/),
    monitoring: filesIn('monitoring', /between\.edf$/),
    // Rhythmic delta and noise in intensive care, and children. The first is the child with the absence.
    slow: [
      'epilepsy/absence-background.edf',
      ...filesIn('epilepsy', /^(GRDA|LRDA|Other|IRR_1[48]|bipolar-between).*(edf|vhdr)$/),
    ],
  };
  return GROUPS.flatMap((group) => {
    const people = Map.groupBy(paths[group], (path) => path.replace(/-(eyes|\d-between).*/, ''));
    return [...people.values()].flatMap((own, person) =>
      own.map((path) => ({ path, group, fold: person % FOLDS, recording: openData(path) })),
    );
  });
}
