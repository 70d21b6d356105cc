/** The electrodes that candidates are measured on. Any montage is first turned into these. */
import { inverse, Matrix } from 'ml-matrix';
import type { Mixture } from '../../dsp/mix.ts';
import {
  canonicalElectrode,
  electrodePosition,
  type Position,
  radiansBetween,
} from '../../eeg/electrodes.ts';
import { mean, unit } from '../../stats/descriptive.ts';

/** Takes in the next electrodes of the 10-20 system, and skips the nearer ones of a dense cap. */
const NEIGHBOUR_RADIANS = [0.45, 1];
const FEWEST_NEIGHBOURS = 2;
const MOST_NEIGHBOURS = 8;
/** The left eye and the right, and the distance over which their field falls to a third. */
const EYES: readonly Position[] = [
  [-0.34, 0.85, -0.4],
  [0.34, 0.85, -0.4],
];
const EYE_REACH_RADIANS = 0.45;
/** Where a glance to the left and to the right shows most. */
const TEMPLES = ['F7', 'F8'];
/** Small, so that smoothness settles only what the pairs leave open: the level of one chain against the next. */
const SMOOTHNESS = 1e-3;

export interface Head {
  /** Electrodes, or the labels of channels that name none. */
  names: string[];
  /** Of a bipolar montage: each electrode against the average, as a sum of the pairs. */
  fromPairs: Mixture[] | null;
  /** For each electrode, the channels of the file that hold it. */
  channels: number[][];
  neighbours: number[][];
  /** The fields of a blink and of a glance, of unit length; zero where the places are unknown. */
  blink: Float32Array;
  glance: Float32Array;
}

/** `channelNames` are those of a layout: electrodes, pairs such as `F7-T7`, or other labels. */
export function headOf(channelNames: readonly string[]): Head {
  const pairs = channelNames.map((name) => name.split('-').map((part) => canonicalElectrode(part) ?? part));
  const isPair = (pair: string[]): boolean => pair.length === 2 && Boolean(electrodePosition(pair[0]));
  const isBipolar = pairs.length > 2 && pairs.every(isPair);
  const names = isBipolar ? [...new Set(pairs.flat())] : [...channelNames];
  const places = names.map(electrodePosition);
  const neighbours = places.map((_, row) => neighboursOf(places, row));
  const fieldOf = (valueAt: (place: Position) => number): Float32Array => {
    const values = places.map((place) => (place ? valueAt(place) : 0));
    return unit(Float32Array.from(values, (value) => value - mean(values)));
  };
  const near = (source: Position, place: Position): number =>
    Math.exp(-radiansBetween(source, place) / EYE_REACH_RADIANS);
  const [left, right] = TEMPLES.map((name) => electrodePosition(name)!);
  return {
    names,
    fromPairs: isBipolar ? unchained(pairs, names, neighbours) : null,
    channels: names.map((name, row) =>
      isBipolar ? [...pairs.keys()].filter((pair) => pairs[pair].includes(name)) : [row],
    ),
    neighbours,
    blink: fieldOf((place) => near(EYES[0], place) + near(EYES[1], place)),
    glance: fieldOf((place) => near(left, place) - near(right, place)),
  };
}

/** Where places are unknown, any other channel may be next door. */
function neighboursOf(places: readonly (Position | undefined)[], row: number): number[] {
  const own = places[row];
  const others = [...places.keys()].filter((other) => other !== row);
  if (!own) return others;
  const distance = (other: number): number => (places[other] ? radiansBetween(own, places[other]) : Math.PI);
  const ring = others
    .filter((other) => distance(other) >= NEIGHBOUR_RADIANS[0] || others.length <= MOST_NEIGHBOURS)
    .sort((a, b) => distance(a) - distance(b));
  const near = ring.filter(
    (other, rank) => rank < FEWEST_NEIGHBOURS || distance(other) < NEIGHBOUR_RADIANS[1],
  );
  return near.slice(0, MOST_NEIGHBOURS);
}

/** The smoothest voltages that give the recorded differences, by least squares. */
function unchained(pairs: readonly string[][], names: readonly string[], neighbours: number[][]): Mixture[] {
  const difference = (a: number, b: number): number[] =>
    names.map((_, row) => Number(row === a) - Number(row === b));
  const recorded = new Matrix(pairs.map(([a, b]) => difference(names.indexOf(a), names.indexOf(b))));
  const steps = new Matrix(neighbours.flatMap((near, row) => near.map((other) => difference(row, other))));
  const roughness = steps.transpose().mmul(steps).add(Matrix.eye(names.length).mul(SMOOTHNESS));
  const normal = recorded.transpose().mmul(recorded).add(roughness.mul(SMOOTHNESS));
  return inverse(normal)
    .mmul(recorded.transpose())
    .to2DArray()
    .map((weights) => [...weights.entries()]);
}
