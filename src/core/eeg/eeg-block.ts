/**
 * The blocks and signals that scans of a whole recording share. A scan is a pure function of one `EegBlock`, so
 * that several can follow one reading and filtering of the file; a separate step joins what they give.
 */
import { butterworth, MAINS_HZ, notch } from '../dsp/filter-design.ts';
import { filteredCopies, filtfilt } from '../dsp/filtfilt.ts';
import { mix } from '../dsp/mix.ts';
import { copyOfSamples } from '../release.ts';
import { type Block, blocksOf } from './blocks.ts';
import { HIGHEST_EDGE_SHARE, picked, resampled } from './derived.ts';
import type { Span } from './events.ts';
import { madeOnce } from './held.ts';
import { allChannels, channelName, type Recording } from './recording.ts';
import { flatChannels, isBipolar, scalpChannels, scalpEeg } from './scalp.ts';
import { holdOverMissing } from './working-eeg.ts';

/** Slower recordings keep their own rate, since resampling costs more than most scans. */
export const HIGHEST_RATE_HZ = 256;
/** With fewer electrodes, their mean holds too much of a discharge to serve as a reference. */
export const FEWEST_TO_AVERAGE = 6;
/** Blocks are whole multiples of the margin, counted from the start of a segment. */
export const MARGIN_SECONDS = 30;
/** Ten minutes of up to 24 channels; more channels get shorter blocks, which keeps memory flat. */
const BLOCK_MARGINS = { most: 20, fewest: 2, timesChannels: 480 };
const LOW_HZ = 0.5;
/** Notches this wide stop ringing within a tenth of a second. */
const NOTCH_QUALITY = 8;
/** Above the EEG's rhythms, and below the harmonics of the mains. */
const MUSCLE_BAND = { lowHz: 32, highHz: 70 };

/** Which channels are scanned and how: plain data, so that each thread builds the same signals. */
export interface EegLayout {
  /** Indices into the recording. */
  channels: number[];
  /** Electrodes; `Fp1-F7` in a bipolar file; labels where no electrode is named. */
  names: string[];
  rateHz: number;
  averaged: boolean;
  /** Set when the channels are depth or strip contacts, whose names may look like electrodes'. */
  isIntracranial?: boolean;
}

/** The good scalp channels, less those that are flat throughout, whose names come back too. */
export function eegLayoutOf(recording: Recording): { layout: EegLayout; flat: string[] } {
  const { rateHz } = scalpEeg(recording, HIGHEST_RATE_HZ).channels[0];
  return unflatLayout(recording, scalpChannels(recording.channels), rateHz);
}

/** The layout of those of the `chosen` channels that are not flat, and the names of those that are. */
export function unflatLayout(
  recording: Recording,
  chosen: readonly number[],
  rateHz: number,
): { layout: EegLayout; flat: string[] } {
  const bipolar = isBipolar(recording.channels);
  const nameOf = (index: number): string => {
    const channel = recording.channels[index];
    return bipolar && channel.electrode ? `${channel.electrode}-${channel.reference}` : channelName(channel);
  };
  const flat = flatChannels(recording, chosen);
  const channels = chosen.filter((index) => !flat.includes(index));
  const averaged = !bipolar && channels.length >= FEWEST_TO_AVERAGE;
  return { layout: { channels, names: channels.map(nameOf), rateHz, averaged }, flat: flat.map(nameOf) };
}

export function eegBlocksOf(segments: readonly Span[], { channels, rateHz }: EegLayout): Block[] {
  const { most, fewest, timesChannels } = BLOCK_MARGINS;
  const margins = Math.max(fewest, Math.min(most, Math.floor(timesChannels / channels.length)));
  return blocksOf(segments, rateHz, margins * MARGIN_SECONDS, MARGIN_SECONDS);
}

/** One block with its margins. Every row is a channel of the layout, starts at `readStart`, and is not to be changed. */
export class EegBlock {
  readonly layout: EegLayout;
  readonly block: Block;
  /** At the working rate, against the file's own reference. The last value stands in for a missing one. */
  readonly recorded: readonly Float32Array[];
  /** Against the average where the layout says so, above 0.5 Hz and without mains hum, at zero phase. */
  readonly signals: readonly Float32Array[];

  constructor(recording: Recording, layout: EegLayout, block: Block) {
    this.layout = layout;
    this.block = block;
    const eeg = resampled(picked(recording, layout.channels), layout.rateHz);
    this.recorded = eeg.read(allChannels(eeg), block.readStart, block.readEnd - block.readStart, true);
    this.signals = conditioned(this.recorded, layout);
    // One missing sample spreads through a zero-phase filter to both ends.
    if (this.signals.some((signal) => Number.isNaN(signal[0]))) {
      this.recorded = this.recorded.map(copyOfSamples);
      this.recorded.forEach(holdOverMissing);
      this.signals = conditioned(this.recorded, layout);
    }
  }

  /** Scans of a held recording that want the same block get the same one. */
  static shared(recording: Recording, layout: EegLayout, block: Block): EegBlock {
    const key = [layout.channels, layout.names, layout.rateHz, layout.averaged, layout.isIntracranial, block];
    return madeOnce(recording, 'block', key, () => new EegBlock(recording, layout, block));
  }

  /** `signals` in the muscle band; zeros at a rate too low to hold it. */
  inMuscleBand(): Float32Array[] {
    const { rateHz } = this.layout;
    const { lowHz, highHz } = MUSCLE_BAND;
    if (!fits(lowHz, rateHz)) return this.signals.map(({ length }) => new Float32Array(length));
    const upperEdge = rateHz > 200 ? butterworth(4, { highHz }, rateHz) : [];
    return filteredCopies([...butterworth(4, { lowHz }, rateHz), ...upperEdge], this.signals);
  }

  /** The time of a row's sample. */
  secondsAt(sample: number): number {
    return (this.block.readStart + sample) / this.layout.rateHz;
  }

  /** The stretch that is this block's to report on. */
  get span(): Span {
    return spanOfBlock(this.block, this.layout.rateHz);
  }
}

export function spanOfBlock({ start, end }: Pick<Block, 'start' | 'end'>, rateHz: number): Span {
  return { onset: start / rateHz, duration: (end - start) / rateHz };
}

function fits(hz: number, rateHz: number): boolean {
  return hz < HIGHEST_EDGE_SHARE * rateHz;
}

function conditioned(recorded: readonly Float32Array[], { averaged, rateHz }: EegLayout): Float32Array[] {
  const sections = [
    ...(fits(LOW_HZ, rateHz) ? butterworth(2, { lowHz: LOW_HZ }, rateHz) : []),
    ...MAINS_HZ.filter((hz) => fits(hz, rateHz)).flatMap((hz) => notch(hz, rateHz, NOTCH_QUALITY)),
  ];
  if (!averaged) return filteredCopies(sections, recorded);
  const referenced = mix(
    recorded,
    recorded.map((_, row) => [[row, 1]]),
    recorded.map((_, row) => [row, 1 / recorded.length]),
  );
  filtfilt(sections, referenced);
  return referenced;
}
