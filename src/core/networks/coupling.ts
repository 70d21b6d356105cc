import { fftSize, twiddles } from '../dsp/fft.ts';
import { lazyKernel } from '../kernels/kernel.ts';
import { inBatches } from '../stats/sampling.ts';
import { linkCount } from './links.ts';
import { epochLength, type MeasureName, MOST_LAG_SECONDS } from './measures.ts';

/** Each channel's filtered samples in turn; for a wPLI, then each channel's Hilbert transform. */
export type Epoch = Float32Array;

export interface EpochShape {
  measure: MeasureName;
  channels: number;
  rateHz: number;
}

export function epochBytes({ measure, channels, rateHz }: EpochShape): number {
  return (
    (measure === 'cc' ? 1 : 2) * channels * epochLength(measure, rateHz) * Float32Array.BYTES_PER_ELEMENT
  );
}

type Transform = [size: number, twiddles: number, work: number];

interface CouplingFunctions {
  transpose(rows: number, rowBytes: number, frames: number, count: number, toFrames: boolean): void;
  spectra(rows: number, channels: number, length: number, to: number, ...transform: Transform): void;
  powers(rows: number, channels: number, length: number, to: number, ...transform: Transform): void;
  bartlettSums(first: number, second: number, channels: number, bins: number, values: number): void;
  correlationPeaks(
    first: number,
    second: number,
    channels: number,
    length: number,
    mostLag: number,
    values: number,
    ...transform: Transform
  ): void;
  phaseLagIndices(first: number, second: number, channels: number, length: number, values: number): void;
}

/** Takes up to four epochs into side 0 or 1, and then gives four values for each link between two sides. */
interface Coupler {
  load(epochs: readonly Epoch[], side: number): void;
  couple(firstSide: number, secondSide: number): Float32Array;
}

const couplingKernel = lazyKernel<CouplingFunctions>('coupling');
const LANES = 4;

/**
 * For each epoch, the value of each link: the wPLI, or the z of the cross-correlation's peak, negated when that
 * is at lag zero.
 */
export function linkValues(shape: EpochShape, epochs: readonly Epoch[]): Float32Array[] {
  const coupler = couplerFor(shape);
  return inBatches(epochs, LANES).flatMap((batch) => {
    coupler.load(batch, 0);
    return lanesOf(coupler.couple(0, 0), batch.length);
  });
}

/** The same with a link's two channels taken from different epochs. Each pair gives a row either way round. */
export function crossedValues(shape: EpochShape, pairs: readonly (readonly Epoch[])[]): Float32Array[] {
  const coupler = couplerFor(shape);
  return inBatches(pairs, LANES).flatMap((batch) => {
    for (const side of [0, 1])
      coupler.load(
        batch.map((pair) => pair[side]),
        side,
      );
    return [0, 1].flatMap((side) => lanesOf(coupler.couple(side, 1 - side), batch.length));
  });
}

function couplerFor(shape: EpochShape): Coupler {
  return shape.measure === 'cc' ? correlationCoupler(shape) : phaseCoupler(shape);
}

function lanesOf(frames: Float32Array, lanes: number): Float32Array[] {
  return Array.from({ length: lanes }, (_, lane) => {
    const row = new Float32Array(frames.length / LANES);
    for (let link = 0; link < row.length; link++) row[link] = frames[LANES * link + lane];
    return row;
  });
}

function interleave(epochs: readonly Epoch[], rows: Float32Array, frames: Float32Array): void {
  const { length } = epochs[0];
  epochs.forEach((epoch, lane) => rows.set(epoch, lane * length));
  couplingKernel().call.transpose(rows.byteOffset, 4 * length, frames.byteOffset, length, true);
}

function correlationCoupler({ channels, rateHz }: EpochShape): Coupler {
  const kernel = couplingKernel();
  const { call } = kernel;
  const length = epochLength('cc', rateHz);
  const mostLag = Math.round(MOST_LAG_SECONDS * rateHz);
  // Only the lags searched must not wrap round, but Bartlett's sum takes every lag.
  const [size, fullSize] = [length + mostLag, 2 * length].map(fftSize);
  const bins = fullSize / 2 + 1;
  const frames = (count: number): [Float32ArrayConstructor, number] => [Float32Array, LANES * count];
  const memory = kernel.scratch({
    rows: frames(channels * length),
    signals: frames(channels * length),
    spectra0: frames(channels * (size + 2)),
    spectra1: frames(channels * (size + 2)),
    powers0: frames(channels * bins),
    powers1: frames(channels * bins),
    work: frames(3 * (fullSize + 2)),
    values: frames(linkCount(channels)),
    table: [Float32Array, 2 * size],
    fullTable: [Float32Array, 2 * fullSize],
  });
  memory.table.set(twiddles(size));
  memory.fullTable.set(twiddles(fullSize));
  const short: Transform = [size, memory.table.byteOffset, memory.work.byteOffset];
  const full: Transform = [fullSize, memory.fullTable.byteOffset, memory.work.byteOffset];
  const spectra = [memory.spectra0.byteOffset, memory.spectra1.byteOffset];
  const powers = [memory.powers0.byteOffset, memory.powers1.byteOffset];
  return {
    load(epochs, side) {
      interleave(epochs, memory.rows, memory.signals);
      call.spectra(memory.signals.byteOffset, channels, length, spectra[side], ...short);
      call.powers(memory.signals.byteOffset, channels, length, powers[side], ...full);
    },
    couple(first, second) {
      const values = memory.values.byteOffset;
      call.bartlettSums(powers[first], powers[second], channels, bins, values);
      call.correlationPeaks(spectra[first], spectra[second], channels, length, mostLag, values, ...short);
      return memory.values;
    },
  };
}

function phaseCoupler({ measure, channels, rateHz }: EpochShape): Coupler {
  const kernel = couplingKernel();
  const length = epochLength(measure, rateHz);
  const fourEpochs = [Float32Array, LANES * 2 * channels * length] as const;
  const { rows, side0, side1, values } = kernel.scratch({
    rows: fourEpochs,
    side0: fourEpochs,
    side1: fourEpochs,
    values: [Float32Array, LANES * linkCount(channels)],
  });
  const sides = [side0, side1];
  return {
    load: (epochs, side) => interleave(epochs, rows, sides[side]),
    couple(first, second) {
      const [from, to] = [sides[first].byteOffset, sides[second].byteOffset];
      kernel.call.phaseLagIndices(from, to, channels, length, values.byteOffset);
      return values;
    },
  };
}
