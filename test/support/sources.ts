/** Trials of source fitting, shared by its tests and its benchmark. */
import { inlineContext } from '../../src/core/analysis.ts';
import { bandPassed, picked } from '../../src/core/eeg/derived.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import { planted } from '../../src/core/simulate/plant.ts';
import { spikeWave } from '../../src/core/simulate/waveforms.ts';
import { proposeLandmarks } from '../../src/core/source/landmarks.ts';
import { findScalp } from '../../src/core/source/scalp.ts';
import source, { type SourceInput } from '../../src/core/source/source.analysis.ts';
import { type Affine, compose, distance, type Point } from '../../src/core/space/affine.ts';
import type { Image } from '../../src/core/space/grid.ts';
import { nearest, resample } from '../../src/core/space/resample.ts';
import { summits } from '../../src/core/spikes/peaks.ts';
import { Random } from '../../src/core/stats/random.ts';
import { openSingleImage, readSingleImage } from '../../src/main/frame/files/image-files.ts';
import mne from '../reference/source.json' with { type: 'json' };
import { samplesOf } from './background.ts';
import { dataPath } from './data.ts';

export { mne };
export type MneDipole = (typeof mne.other)[number] | (typeof mne.shaped)[number];

export const OPEN_CLOSED = ['S001', 'S002', 'S003', 'S004', 'S038', 'S040', 'S050', 'S059'];

/** The first `count` of the reference's electrodes, of which the first 19 are the 10-20 system. */
export const withElectrodes = (recording: Recording, count: number) =>
  picked(
    recording,
    mne.names
      .slice(0, count)
      .map((name) => recording.channels.findIndex(({ electrode }) => electrode === name)),
  );

export async function sourceAt(recording: Recording, onsets: number[], more: Partial<SourceInput> = {}) {
  const classes = [{ label: 'spike', events: onsets.map((onset) => ({ onset, duration: 0 })) }];
  const result = await source.run(
    { recording, parameters: {}, input: { classes, ...more } },
    inlineContext(),
  );
  const [outcome] = result.classes;
  return { ...outcome, result, fit: outcome.source?.[outcome.source.moment] };
}

/** Spikes that vary in size and width, marked within 15 ms of their peaks. `field` follows the reference's electrodes. */
export function withSpikes(
  background: Recording,
  field: number[],
  { count = 20, peakUv = 100, seed = 1 } = {},
) {
  const random = new Random(seed);
  const step = (background.durationSeconds - 4) / count;
  const sources = Array.from({ length: count }, (_, index) => {
    const scale = (peakUv / 1000) * random.between(0.7, 1.3);
    return {
      onset: 2 + step * (index + random.between(0, 0.4)),
      waveform: spikeWave({ widthSeconds: random.between(0.06, 0.09) }),
      fieldUv: background.channels.map(
        ({ electrode }) => scale * (field[mne.names.indexOf(electrode!)] ?? 0),
      ),
    };
  });
  return {
    recording: planted(background, sources),
    onsets: sources.map(({ onset }) => onset + random.between(-0.015, 0.015)),
  };
}

export async function plantedTrial(
  background: Recording,
  dipole: MneDipole,
  options: Parameters<typeof withSpikes>[2] = {},
  more: Partial<SourceInput> = {},
) {
  const { recording, onsets } = withSpikes(background, dipole.field, options);
  const found = await sourceAt(recording, onsets, more);
  const otherSide = dipole.positionMm[0] < 0 ? 'right' : 'left';
  return {
    ...found,
    errorMm: found.fit ? distance(found.fit.positionMm, dipole.positionMm as Point) : Infinity,
    isWrongSide: found.fit?.side === otherSide,
  };
}

/** The positive peaks of Fp1 and Fp2 together that exceed 80 µV. */
export function blinksIn(recording: Recording) {
  const [left, right] = samplesOf(bandPassed(withElectrodes(recording, 2), 2, { lowHz: 0.5, highHz: 8 }));
  const { rateHz } = recording.channels[0];
  return summits(
    left.map((value, at) => (value + right[at]) / 2),
    80,
    rateHz / 2,
  ).map((at) => at / rateHz);
}

/** The same head, stored with its axes in another order and some of them reversed. */
export function storedAs(image: Image, order: number[], reversed: number[]): Image {
  const { shape, affine } = image.grid;
  const toOld: Affine = [0, 1, 2].flatMap((old) => {
    const isReversed = reversed.includes(old);
    return [
      ...order.map((axis) => (axis === old ? (isReversed ? -1 : 1) : 0)),
      isReversed ? shape[old] - 1 : 0,
    ];
  });
  const grid = { shape: order.map((axis) => shape[axis]) as Point, affine: compose(affine, toOld) };
  return { grid, values: resample(image, grid, nearest) };
}

export const publicImage = async (name: string) =>
  readSingleImage(await openSingleImage(dataPath('fmri', `${name}.nii.gz`)));

export function headIn(t1: Image) {
  const { picture, scalp } = findScalp(t1, 'the T1');
  return { scalp, landmarks: proposeLandmarks(picture, scalp) };
}
