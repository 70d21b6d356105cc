/** Focal and generalised slowing from the epochs' powers, in which NaN stands for artefact. */
import { electrodePosition } from '../eeg/electrodes.ts';
import type { Derivation } from '../patterns/chains.ts';
import { electrodesOf } from '../patterns/field.ts';
import { argMax, mean, quantile } from '../stats/descriptive.ts';
import type { SlowEpoch } from './scan.ts';

/**
 * An epoch is slow on one side when three derivations, more than one electrode explains, are mostly slow and have
 * this many times the slow power of their mirror images. The limits here were set on the public recordings.
 */
const FOCAL = { ratio: 2.5, derivations: 3, slowShare: 0.72, leastPower: 20 };
/** It is a finding in this share of the epochs, if the other side has it this many times less often. */
const FOCAL_FINDING = { share: 0.3, overOther: 4, fewestEpochs: 2 };
/** Generalised slowing is judged on the better side and the best quarter of the time, so that drowsiness is none. */
const GENERALISED = { bestShare: 0.25, slowShare: 0.82, leastPower: 20 };

export interface FocalSlowing {
  side: 'left' | 'right';
  /** The most affected first. */
  electrodes: string[];
  band: 'delta' | 'theta';
  /** Of the epochs. */
  share: number;
  /** The slow waves' size against the other side's, where they differ most. */
  timesOtherSide: number;
  /** The onset of the clearest epoch. */
  exampleSeconds: number;
}

export interface GeneralisedSlowing {
  isPresent: boolean;
  band: 'delta' | 'theta';
  /** Delta and theta against all from 1 to 20 Hz, when and where the EEG is at its best. */
  slowShare: number;
}

export interface ElectrodeSlowing {
  name: string;
  /** Over the electrode's derivations; null where artefact left nothing. */
  slowShare: number | null;
  slowUv: number | null;
}

const slowOf = ({ delta, theta }: SlowEpoch, row: number): number => delta[row] + theta[row];
const shareOf = (epoch: SlowEpoch, row: number): number =>
  slowOf(epoch, row) / (slowOf(epoch, row) + epoch.fast[row]);

function finiteQuantile(values: readonly number[], share = 0.5): number {
  return quantile(values.filter(Number.isFinite), share);
}

function bandOf(epochs: readonly SlowEpoch[], rows: readonly number[]): 'delta' | 'theta' {
  const ratios = epochs.map(({ delta, theta }) => finiteQuantile(rows.map((row) => delta[row] / theta[row])));
  return finiteQuantile(ratios) >= 1 ? 'delta' : 'theta';
}

function electrodeNames(derivations: readonly Derivation[]): string[] {
  return [...new Set(derivations.flatMap(({ electrodes }) => electrodes))];
}

export function electrodeSlowing(
  epochs: readonly SlowEpoch[],
  derivations: readonly Derivation[],
): ElectrodeSlowing[] {
  const [shares, powers] = [shareOf, slowOf].map((measure) =>
    derivations.map((_, row) => finiteQuantile(epochs.map((epoch) => measure(epoch, row)))),
  );
  return electrodeNames(derivations).map((name) => {
    const isOwn = (value: number, row: number): boolean =>
      Number.isFinite(value) && derivations[row].electrodes.includes(name);
    if (!shares.some(isOwn)) return { name, slowShare: null, slowUv: null };
    return { name, slowShare: mean(shares.filter(isOwn)), slowUv: Math.sqrt(mean(powers.filter(isOwn))) };
  });
}

function mirrorRow(derivations: readonly Derivation[], row: number): number {
  const placeOf = ({ electrodes }: Derivation): string =>
    electrodes
      .map((name) =>
        electrodePosition(name)!.map((value, axis) => (axis ? value : Math.abs(value)).toFixed(3)),
      )
      .join();
  return derivations.findIndex(
    (other, index) => index !== row && placeOf(other) === placeOf(derivations[row]),
  );
}

export function focalSlowing(
  epochs: readonly SlowEpoch[],
  derivations: readonly Derivation[],
): FocalSlowing[] {
  const mirrors = derivations.map((_, row) => mirrorRow(derivations, row));
  const ratioOf = (epoch: SlowEpoch, row: number): number => slowOf(epoch, row) / slowOf(epoch, mirrors[row]);
  const sides = (['left', 'right'] as const).map((side) => {
    const rows = derivations.flatMap((derivation, row) =>
      derivation.side === side && mirrors[row] >= 0 ? row : [],
    );
    const slowRows = (epoch: SlowEpoch): number[] =>
      rows.filter(
        (row) =>
          ratioOf(epoch, row) >= FOCAL.ratio &&
          shareOf(epoch, row) >= FOCAL.slowShare &&
          slowOf(epoch, row) >= FOCAL.leastPower,
      );
    return {
      side,
      rows,
      slowRows,
      slow: epochs.filter((epoch) => slowRows(epoch).length >= FOCAL.derivations),
    };
  });
  return sides.flatMap(({ side, rows, slowRows, slow }, index) => {
    const { share, overOther, fewestEpochs } = FOCAL_FINDING;
    if (slow.length < Math.max(fewestEpochs, share * epochs.length, overOther * sides[1 - index].slow.length))
      return [];
    const ratios = derivations.map((_, row) =>
      rows.includes(row) ? finiteQuantile(slow.map((epoch) => ratioOf(epoch, row))) : NaN,
    );
    const excess = ratios.map((ratio, row) =>
      Math.sqrt(finiteQuantile(slow.map((epoch) => slowOf(epoch, row))) * Math.max(0, 1 - 1 / ratio)),
    );
    // A bipolar derivation does not tell which of its electrodes is slow, so its largest counts for both.
    const names = electrodeNames(derivations);
    const sizes = names.map((name) => {
      const own = excess.filter((size, row) => size >= 0 && derivations[row].electrodes.includes(name));
      return own.length > 0 ? (Math.max(...own) + mean(own)) / 2 : 0;
    });
    const affected = rows.filter((row) => ratios[row] >= FOCAL.ratio);
    return {
      side,
      electrodes: electrodesOf(sizes, names, side),
      band: bandOf(slow, affected),
      share: slow.length / epochs.length,
      timesOtherSide: Math.sqrt(Math.max(...ratios.filter(Number.isFinite))),
      exampleSeconds: slow[argMax(slow.map((epoch) => slowRows(epoch).length))].onset,
    };
  });
}

/** Null when artefact leaves nothing to judge. */
export function generalisedSlowing(
  epochs: readonly SlowEpoch[],
  derivations: readonly Derivation[],
): GeneralisedSlowing | null {
  const sides = ['left', 'right'].map((side) => {
    const rows = derivations.flatMap((one, row) => (one.side === side && !one.isByEye ? row : []));
    const over = (measure: typeof slowOf, share: number): number =>
      finiteQuantile(
        epochs.map((epoch) => finiteQuantile(rows.map((row) => measure(epoch, row)))),
        share,
      );
    return { rows, slowShare: over(shareOf, GENERALISED.bestShare), power: over(slowOf, 0.5) };
  });
  if (sides.some(({ slowShare }) => Number.isNaN(slowShare))) return null;
  const { rows, slowShare } = sides[0].slowShare < sides[1].slowShare ? sides[0] : sides[1];
  return {
    isPresent:
      slowShare >= GENERALISED.slowShare && sides.every(({ power }) => power >= GENERALISED.leastPower),
    band: bandOf(epochs, rows),
    slowShare,
  };
}
