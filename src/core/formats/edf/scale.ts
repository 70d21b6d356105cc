/** Fits a channel's values into 16 bits, under limits that the header can state in eight characters. */
import { InputError } from '../../errors.ts';
import { INT16 } from '../writing.ts';

export interface EdfScale {
  unit: string;
  physicalMin: string;
  physicalMax: string;
  digitalMin: number;
  digitalMax: number;
  /** A stored number × step + offset is the value in the channel's own unit. */
  step: number;
  offset: number;
  /** Whether the source's own steps are kept, so that nothing is lost. */
  lossless: boolean;
}

/** The values that a source file can hold: whole numbers × gain + offset. */
export interface Lattice {
  gain: number;
  offset: number;
  digitalRange?: readonly [number, number];
}

const FIELD_CHARACTERS = 8;
/** The share of a step by which a printed limit may miss the source's lattice. */
const LATTICE_TOLERANCE = 0.02;
const VOLTAGE_STEPS = [
  ['uV', 1],
  ['mV', 1e3],
  ['V', 1e6],
] as const;

/** As many decimals as fit the field. Too large a number comes back too long. */
export function fitNumber(value: number, round = Math.round): string {
  for (let decimals = FIELD_CHARACTERS - 2; decimals > 0; decimals--) {
    const text = (round(value * 10 ** decimals) / 10 ** decimals + 0).toFixed(decimals);
    if (text.length <= FIELD_CHARACTERS) return text.replace(/\.?0*$/, '');
  }
  return round(value).toFixed(0);
}

function scaleBetween(
  [unit, factor]: readonly [string, number],
  [physicalMin, physicalMax]: string[],
  [digitalMin, digitalMax]: readonly number[],
  lossless: boolean,
): EdfScale | null {
  const step = ((Number(physicalMax) - Number(physicalMin)) * factor) / (digitalMax - digitalMin);
  if (
    !(step > 0) ||
    [physicalMin, physicalMax].some((text) => text.length > FIELD_CHARACTERS || text.includes('e'))
  )
    return null;
  const offset = Number(physicalMin) * factor - step * digitalMin;
  return { unit, physicalMin, physicalMax, digitalMin, digitalMax, step, offset, lossless };
}

function onLattice(
  unit: readonly [string, number],
  low: number,
  high: number,
  lattice: Lattice,
): EdfScale | null {
  const { gain, offset, digitalRange } = lattice;
  const used = [low, high].map((value) => Math.round((value - offset) / gain)).sort((a, b) => a - b);
  for (const [from, to] of [
    digitalRange ?? used,
    [INT16.least, INT16.most],
    [used[0], Math.max(used[1], used[0] + 1)],
  ]) {
    if (from > used[0] || to < used[1] || to - from > INT16.most - INT16.least) continue;
    const limits = [from, to].map((digital) => (digital * gain + offset) / unit[1]).sort((a, b) => a - b);
    const printed = limits.map((limit) => fitNumber(limit));
    const miss = Math.max(...limits.map((limit, i) => Math.abs(limit - Number(printed[i])))) * unit[1];
    if (miss > LATTICE_TOLERANCE * Math.abs(gain)) continue;
    const shift = from < INT16.least || to > INT16.most ? INT16.least - from : 0;
    const scale = scaleBetween(unit, printed, [from + shift, to + shift], true);
    if (scale) return scale;
  }
  return null;
}

function overRange(unit: readonly [string, number], low: number, high: number): EdfScale | null {
  const top = high > low ? high : low + Math.max(1, Math.abs(low) / 1000);
  const printed = [fitNumber(low / unit[1], Math.floor), fitNumber(top / unit[1], Math.ceil)];
  return scaleBetween(unit, printed, [INT16.least, INT16.most], false);
}

/** Nothing is clipped: `low` and `high` are the least and greatest values that will be written. */
export function chooseScale(
  channel: { label: string; unit: string },
  low: number,
  high: number,
  lattice?: Lattice,
): EdfScale {
  const units = channel.unit === 'uV' ? VOLTAGE_STEPS : [[channel.unit, 1] as const];
  const scale = [
    ...(lattice ? units.map((unit) => onLattice(unit, low, high, lattice)) : []),
    ...units.map((unit) => overRange(unit, low, high)),
  ].find(Boolean);
  if (!scale)
    throw new InputError(`The values of ${channel.label}, from ${low} to ${high}, are too large for EDF.`);
  return scale;
}
