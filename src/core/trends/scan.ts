/** The trends of one block. */
import { mix } from '../dsp/mix.ts';
import { Resampler } from '../dsp/resample.ts';
import { windowPowers } from '../dsp/window-powers.ts';
import type { EegBlock } from '../eeg/eeg-block.ts';
import { aeegOf } from './aeeg.ts';
import type { TrendLeads } from './leads.ts';
import { rhythmsIn } from './rhythmicity.ts';
import { suppressionIn } from './suppression.ts';
import { BINS, bytesOf, EPOCH_SECONDS, FRAMES_AN_EPOCH, SCALES, type SideTrends, STEP_HZ } from './trends.ts';

/** Enough for the 25 Hz of the spectrogram, and the rate at which the background's voltage is measured. */
const RATE_HZ = 64;
const EPOCH_SAMPLES = EPOCH_SECONDS * RATE_HZ;
/** Of the block's margins, as much as the slowest measure needs. */
const MARGIN_EPOCHS = 10;
const BINS_HZ = Array.from({ length: BINS }, (_, bin) => [(bin + 1) * STEP_HZ, (bin + 2) * STEP_HZ] as const);

export interface TrendScan {
  firstEpoch: number;
  epochs: number;
  sides: SideTrends[];
  suppression: Uint8Array;
}

/** For each lead, epochs × bins of power density. */
function spectraOf(leads: readonly Float32Array[]): Float32Array[] {
  const powers = windowPowers(leads, RATE_HZ, { seconds: EPOCH_SECONDS, keepsMean: true }, BINS_HZ);
  return mix(
    powers,
    powers.map((_, lead) => [[lead, 1 / STEP_HZ]]),
  );
}

/** Reports on the epochs that start in the block and end before any gap. */
export function trendsIn({ signals, layout, block }: EegBlock, sides: TrendLeads['sides']): TrendScan {
  // The allowance keeps a sample that lies on an epoch's edge from being moved by rounding.
  const [readFrom, from, to] = [block.readStart, block.start, block.end].map((sample) =>
    Math.ceil((sample - 0.5) / layout.rateHz / EPOCH_SECONDS),
  );
  const readTo = Math.floor((block.readEnd + 0.5) / layout.rateHz / EPOCH_SECONDS);
  const [first, end] = [Math.max(readFrom, from - MARGIN_EPOCHS), Math.min(readTo, to + MARGIN_EPOCHS)];
  const epochs = Math.min(to, readTo) - from;
  if (epochs <= 0) return { firstEpoch: from, epochs: 0, sides: [], suppression: new Uint8Array() };
  const own = <T extends Float32Array | Uint8Array>(values: T, anEpoch = 1): T =>
    values.slice((from - first) * anEpoch, (from - first + epochs) * anEpoch) as T;

  const resampler = new Resampler(layout.rateHz, RATE_HZ);
  const leads = sides.map(({ mixtures }) =>
    mix(signals, mixtures).map((lead) =>
      resampler.apply(lead, block.readStart, first * EPOCH_SAMPLES, (end - first) * EPOCH_SAMPLES),
    ),
  );
  return {
    firstEpoch: from,
    epochs,
    sides: sides.map(({ leads: names, aeegLead }, side) => {
      const power = spectraOf(leads[side]);
      const [meanPower] = mix(power, [power.map((_, lead) => [lead, 1 / power.length])]);
      const { shares, bins } = rhythmsIn(power);
      const aeeg = aeegOf(leads[side][names.indexOf(aeegLead)], RATE_HZ);
      return {
        power: bytesOf(own(meanPower, BINS), SCALES.power),
        aeeg: bytesOf(own(aeeg, FRAMES_AN_EPOCH), SCALES.microvolts),
        rhythmicity: bytesOf(own(shares), SCALES.share),
        rhythmBin: own(bins),
      };
    }),
    suppression: bytesOf(
      layout.isIntracranial ? [] : own(suppressionIn(leads.flat(), RATE_HZ), FRAMES_AN_EPOCH),
      SCALES.share,
    ),
  };
}
