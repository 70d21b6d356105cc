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
/** The field of a vertex wave falls to a third over this distance, and so does that of the posterior rhythms. */
const NORMAL_REACH_RADIANS = 1;
/**
 * Two electrodes' voltages go together over about this distance, and each has this share of its own. Of the values
 * tried, these best rebuilt 14 real referential recordings from their bipolar chains.
 */
const COVARIANCE = { radians: 0.6, own: 0.05 };
/** Pairs that close a loop say the same twice. */
const PAIR_NOISE = 1e-5;

export interface Head {
  /** Electrodes, or the labels of channels that name none. */
  names: string[];
  /** Of a bipolar montage: each electrode against the average, as a sum of the pairs. */
  fromPairs: Mixture[] | null;
  /** For each electrode, the channels of the file that hold it. */
  channels: number[][];
  neighbours: number[][];
  /** The fields of what is sharp in anyone, of unit length; zero where the places are unknown. */
  blink: Float32Array;
  glance: Float32Array;
  vertex: Float32Array;
  posterior: Float32Array;
}

/** The two electrodes of each channel, where the head has to be rebuilt from pairs. */
export function pairsOf(channelNames: readonly string[]): string[][] | null {
  const pairs = channelNames.map((name) => name.split('-').map((part) => canonicalElectrode(part) ?? part));
  const isPair = (pair: string[]): boolean => pair.length === 2 && Boolean(electrodePosition(pair[0]));
  return pairs.length > 2 && pairs.every(isPair) ? pairs : null;
}

/** `channelNames` are those of a layout: electrodes, pairs such as `F7-T7`, or other labels. */
export function headOf(channelNames: readonly string[]): Head {
  const pairs = pairsOf(channelNames);
  const names = pairs ? [...new Set(pairs.flat())] : [...channelNames];
  const places = names.map(electrodePosition);
  const neighbours = places.map((_, row) => neighboursOf(places, row));
  const fieldOf = (valueAt: (place: Position) => number): Float32Array => {
    const values = places.map((place) => (place ? valueAt(place) : 0));
    return unit(Float32Array.from(values, (value) => value - mean(values)));
  };
  const near = (source: Position, place: Position): number =>
    Math.exp(-radiansBetween(source, place) / EYE_REACH_RADIANS);
  const bellAt = (name: string): Float32Array =>
    fieldOf((place) =>
      Math.exp(-((radiansBetween(electrodePosition(name)!, place) / NORMAL_REACH_RADIANS) ** 2)),
    );
  const [left, right] = TEMPLES.map((name) => electrodePosition(name)!);
  return {
    names,
    fromPairs: pairs ? unchained(pairs, names) : null,
    channels: names.map((name, row) =>
      pairs ? [...pairs.keys()].filter((pair) => pairs[pair].includes(name)) : [row],
    ),
    neighbours,
    blink: fieldOf((place) => near(EYES[0], place) + near(EYES[1], place)),
    glance: fieldOf((place) => near(left, place) - near(right, place)),
    vertex: bellAt('Cz'),
    posterior: bellAt('Oz'),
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

/** The likeliest voltages that give the recorded differences, by kriging with a Matérn covariance. */
function unchained(pairs: readonly string[][], names: readonly string[]): Mixture[] {
  const places = names.map(electrodePosition);
  const together = (a?: Position, b?: Position): number => {
    const away = (a && b ? radiansBetween(a, b) : Math.PI) / COVARIANCE.radians;
    return (1 + away) * Math.exp(-away);
  };
  const covariance = new Matrix(
    places.map((a, row) => places.map((b, other) => (row === other ? 1 + COVARIANCE.own : together(a, b)))),
  );
  const recorded = new Matrix(
    pairs.map(([a, b]) => names.map((name) => Number(name === a) - Number(name === b))),
  );
  const withPairs = covariance.mmul(recorded.transpose());
  return withPairs
    .mmul(inverse(recorded.mmul(withPairs).add(Matrix.eye(pairs.length).mul(PAIR_NOISE))))
    .center('column')
    .to2DArray()
    .map((weights) => [...weights.entries()]);
}
