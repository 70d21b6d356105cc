/** Fits the whitened filter to a recording before the whole of it is searched. */
import { blocksOf } from '../eeg/blocks.ts';
import { matchOnsets } from '../eeg/matching.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { median } from '../stats/descriptive.ts';
import { energyOf } from './average.ts';
import { spreadOut } from '../stats/sampling.ts';
import { cut, type Signals } from './eeg.ts';
import { fitNoise } from './noise-model.ts';
import { type Peak, REFRACTORY_SECONDS } from './peaks.ts';
import { type Discharge, sharpened, type Template, templateOf, templateSpan } from './template.ts';
import { rankedScores, thresholdAboveChance } from './threshold.ts';
import { designFilter } from './whitened-design.ts';
import { type WhitenedFilter, whitenedPeaks } from './whitened-filter.ts';

const STRETCH_SECONDS = 30;
/** Twelve minutes of 19 channels at 256 Hz; with more channels the sample is shorter. */
const SAMPLE_VALUES = 3_500_000;
const FEWEST_STRETCHES = 4;
const BACKGROUND_PIECES = 200;
const FEWEST_PIECES = 4;
const ROUNDS = 3;
/** Another round is worth its time when it has this many times the finds of the last. */
const LEAST_GROWTH = 1.1;
/** A find with over this many times the marks' energy may be a blink, and would pull the template its way. */
const MOST_ENERGY = 3;
/** So would a crowd of ripples under this share of the marks' height. */
const LEAST_HEIGHT = 0.45;
/** With a saved template, the best few finds stand in for marks. */
const STAND_INS = 3;
/** A find is confident when no more than this many chance matches score higher. */
const CHANCE_FINDS = 2;
const MOST_FINDS = 100;
const FINDS_TO_REPLACE_SAVED = 8;

export interface Stretch {
  firstSample: number;
  signals: Signals;
}

/** Stretches spread over the recording, which are all of it when it is short. */
export function sampleOf(eeg: Recording): Stretch[] {
  const { rateHz } = eeg.channels[0];
  const affordable = Math.round(SAMPLE_VALUES / (eeg.channels.length * rateHz * STRETCH_SECONDS));
  const blocks = blocksOf(eeg.segments, rateHz, STRETCH_SECONDS);
  return spreadOut(blocks, Math.max(FEWEST_STRETCHES, affordable)).map(({ start, end }) => ({
    firstSample: start,
    signals: eeg.read(allChannels(eeg), start, end - start),
  }));
}

/** Pieces one template long, clear of the known discharges unless those leave too little. */
function backgroundOf(
  sample: readonly Stretch[],
  rateHz: number,
  known: readonly Pick<Discharge, 'onset'>[],
): Signals[] {
  const { length } = templateSpan(rateHz);
  const pieces = sample
    .flatMap(({ firstSample, signals }) =>
      Array.from({ length: Math.floor(signals[0].length / length) }, (_, index) => ({
        middle: (firstSample + (index + 0.5) * length) / rateHz,
        signals: cut(signals, index * length, length),
      })),
    )
    .filter(({ signals }) => !isSilent(signals));
  if (pieces.length < FEWEST_PIECES) {
    throw new InputError(
      `There is too little EEG to tell discharges from background: it takes ${FEWEST_PIECES} whole seconds.`,
    );
  }
  const clear = pieces.filter(({ middle }) => known.every(({ onset }) => Math.abs(onset - middle) > 0.6));
  return spreadOut(clear.length >= pieces.length / 4 ? clear : pieces, BACKGROUND_PIECES).map(
    (p) => p.signals,
  );
}

/** Where the amplifier was off, only rounding error is left after filtering. */
function isSilent(signals: Signals): boolean {
  return signals.every((row) => row.every((value) => Math.abs(value) < 1e-12));
}

interface Learnt {
  filter: WhitenedFilter;
  template: Template;
}

export function fitFilter(
  template: Template,
  known: readonly Discharge[],
  sample: readonly Stretch[],
): Learnt {
  const background = backgroundOf(sample, template.rateHz, known);
  return { template, filter: designFilter(template, fitNoise(background, template.rateHz), background) };
}

/** Fits the first template, then averages in the confident finds that were not rejected, and fits again. */
export function learnFilter(
  first: Template,
  marks: readonly Discharge[],
  sample: readonly Stretch[],
  rejected: readonly Pick<Discharge, 'onset'>[],
): Learnt {
  const { names, rateHz } = first;
  let learnt = fitFilter(first, marks, sample);
  let least = marks.length > 0 ? 1 : FINDS_TO_REPLACE_SAVED;
  for (let round = 0; round < ROUNDS; round++) {
    const finds = ofLikeSize(confidentFinds(learnt.filter, sample), marks, first);
    const fresh = matchOnsets(finds, [...marks, ...rejected], REFRACTORY_SECONDS).onlyFirst.map(
      (index) => finds[index],
    );
    if (fresh.length < least) break;
    least = LEAST_GROWTH * fresh.length;
    const template = templateOf([...marks, ...fresh.slice(0, MOST_FINDS)], names, rateHz);
    learnt = fitFilter(template, [...marks, ...fresh], sample);
  }
  return learnt;
}

function ofLikeSize(
  finds: Discharge[],
  marks: readonly Discharge[],
  { target, rateHz }: Template,
): Discharge[] {
  const energy = ({ epoch }: Discharge): number => energyOf(epoch[target]);
  const height = ({ epoch }: Discharge): number =>
    Math.abs(sharpened(epoch[target], rateHz)[templateSpan(rateHz).before]);
  const examples = marks.length > 0 ? marks : finds.slice(0, STAND_INS);
  const [usualEnergy, usualHeight] = [energy, height].map((measure) => median(examples.map(measure)));
  return finds.filter(
    (find) => energy(find) <= MOST_ENERGY * usualEnergy && height(find) >= LEAST_HEIGHT * usualHeight,
  );
}

/** The best first. */
function confidentFinds(filter: WhitenedFilter, sample: readonly Stretch[]): (Peak & Discharge)[] {
  const { before, length } = templateSpan(filter.rateHz);
  const peaks = sample.flatMap(({ firstSample, signals }) =>
    whitenedPeaks(filter, signals, firstSample).flatMap((peak) => {
      const start = Math.round(peak.onset * filter.rateHz) - firstSample - before;
      const fits = start >= 0 && start + length <= signals[0].length;
      return fits ? [{ ...peak, epoch: cut(signals, start, length) }] : [];
    }),
  );
  const least = Math.max(thresholdAboveChance(peaks), rankedScores(peaks, -1)[CHANCE_FINDS] ?? 0);
  return peaks.filter(({ score }) => score > least).sort((a, b) => b.score - a.score);
}
