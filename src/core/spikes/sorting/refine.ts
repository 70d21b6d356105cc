/**
 * Checks the superparamagnetic classes, which the paper leaves to the reader. Each is cut into pieces, pieces
 * with no gap between them are joined, and every event goes to the class that it resembles most.
 */
import { argMax, clamp, dot, mean, median, unit, variance } from '../../stats/descriptive.ts';
import { kMeans } from '../../stats/kmeans.ts';
import type { Random } from '../../stats/random.ts';
import { cosine } from '../template.ts';
import { principalAxes, type WaveformSignature, vectorOf } from './signatures.ts';
import type { Clusters } from './superparamagnetic.ts';

const MOST_DIMENSIONS = 8;
const PIECES = 12;
const ROUNDS = 3;
/** Halves of one normal cloud are 2.7 standard deviations apart, and halves of a uniform one 3.5. */
const LEAST_SEPARATION = 4.3;
/** A group of this size has its separation halved: a few events can be far from the rest by chance. */
const SMALL_GROUP = 2.5;
/** Faint classes overlap, so a difference in direction counts too: a right angle adds this many SD. */
const UNLIKENESS_WEIGHT = 2.5;
/** Classes this alike at their best alignment are one. */
const SAME_SHAPE = 0.85;
/** A dozen stretches of plain background, parted as well as they can be, stay under this. */
const LEAST_CONTRAST = 0.6;
/** An event that resembles its class less than this share of the usual is left unassigned. */
const LEAST_LIKENESS = 0.3;

export interface ClassModel {
  /** Of unit length. */
  centre: Float32Array;
  leastLikeness: number;
}

export function centreOf(vectors: readonly ArrayLike<number>[]): Float32Array {
  const centre = new Float32Array(vectors[0].length);
  for (const vector of vectors)
    for (let i = 0; i < centre.length; i++) centre[i] += vector[i] / vectors.length;
  return centre;
}

export function modelsOf(clusters: Clusters, signatures: readonly WaveformSignature[]): ClassModel[] {
  return clusters.map((members) => {
    const vectors = members.map((member) => vectorOf(signatures[member]));
    const centre = unit(centreOf(vectors));
    return { centre, leastLikeness: LEAST_LIKENESS * median(vectors.map((vector) => dot(vector, centre))) };
  });
}

function bestShift(
  { byShift }: WaveformSignature,
  centre: Float32Array,
): { shift: number; likeness: number } {
  const likenesses = byShift.map((vector) => dot(vector, centre));
  const shift = argMax(likenesses);
  return { shift, likeness: likenesses[shift] };
}

/** The class that an event resembles most, if any, the event aligned to it, and how much of the class it holds. */
export function classify(
  signature: WaveformSignature,
  models: readonly ClassModel[],
): { index?: number; aligned: WaveformSignature; size: number } {
  const fits = models.map(({ centre }) => bestShift(signature, centre));
  const index = argMax(fits.map(({ likeness }) => likeness));
  if (!(fits[index]?.likeness > models[index]?.leastLikeness)) return { aligned: signature, size: 0 };
  const { shift, likeness } = fits[index];
  return { index, aligned: { ...signature, shift }, size: likeness * signature.lengths[shift] };
}

function reduced(signatures: readonly WaveformSignature[]): number[][] {
  const vectors = signatures.map(vectorOf);
  const axes = principalAxes(vectors, clamp(Math.round(Math.sqrt(vectors.length) / 2), 3, MOST_DIMENSIONS));
  return vectors.map((vector) => axes.map((axis) => dot(axis, vector)));
}

function piecesOf(
  members: readonly number[],
  count: number,
  points: readonly number[][],
  random: Random,
): Clusters {
  const { labels } = kMeans(
    members.map((member) => points[member]),
    count,
    random,
  );
  return [...Map.groupBy(members, (_, place) => labels[place]).values()];
}

/** How many pooled standard deviations lie between two groups, along the line through their centres. */
function separation(a: readonly number[], b: readonly number[], points: readonly number[][]): number {
  const groups = [a, b].map((members) => members.map((member) => points[member]));
  const [from, to] = groups.map(centreOf);
  const line = to.map((value, i) => value - from[i]);
  const [first, second] = groups.map((group) => group.map((point) => dot(point, line)));
  const pooled =
    (variance(first) * a.length + variance(second) * b.length) / Math.max(1, a.length + b.length - 2);
  const apart = (mean(second) - mean(first)) / Math.sqrt(pooled) || 0;
  return (
    apart / (1 + SMALL_GROUP / Math.min(a.length, b.length)) + UNLIKENESS_WEIGHT * (1 - cosine(from, to))
  );
}

/** Joins the closest pair again and again, while its gap is under `least`. */
function joinedWhile(pieces: Clusters, gapOf: (a: number[], b: number[]) => number, least: number): Clusters {
  let groups = pieces;
  const pairsWith = (a: number[], others: Clusters): { a: number[]; b: number[]; gap: number }[] =>
    others.map((b) => ({ a, b, gap: gapOf(a, b) }));
  let pairs = groups.flatMap((a, index) => pairsWith(a, groups.slice(0, index)));
  while (pairs.some(({ gap }) => gap < least)) {
    const closest = pairs.reduce((best, pair) => (pair.gap < best.gap ? pair : best));
    const isLeft = (group: number[]): boolean => group !== closest.a && group !== closest.b;
    const joined = [...closest.a, ...closest.b];
    pairs = [
      ...pairs.filter(({ a, b }) => isLeft(a) && isLeft(b)),
      ...pairsWith(joined, groups.filter(isLeft)),
    ];
    groups = [...groups.filter(isLeft), joined];
  }
  return groups;
}

/** 1 less how well the smaller class fits the larger's centre, against how well it fits its own. */
function shapeGap(a: number[], b: number[], signatures: readonly WaveformSignature[]): number {
  const [small, large] = [a, b].sort((x, y) => x.length - y.length);
  const [own, other] = modelsOf([small, large], signatures).map(({ centre }) =>
    mean(small.map((member) => bestShift(signatures[member], centre).likeness)),
  );
  return 1 - other / own;
}

/** The mean likeness of one event of `a` to another of `b`, which may be the same group. */
export function likenessOf(a: number[], b: number[], signatures: readonly WaveformSignature[]): number {
  const [from, to] = [a, b].map((members) => centreOf(members.map((member) => vectorOf(signatures[member]))));
  return a === b ? (a.length * dot(from, to) - 1) / (a.length - 1) : dot(from, to);
}

/** How much more alike events are within two classes than across them, over what chance gives at their size. */
function contrast(a: number[], b: number[], signatures: readonly WaveformSignature[]): number {
  const within = (likenessOf(a, a, signatures) + likenessOf(b, b, signatures)) / 2;
  return (within - likenessOf(a, b, signatures)) * Math.sqrt(Math.min(a.length, b.length));
}

export function refinedModels(
  first: Clusters,
  events: readonly WaveformSignature[],
  leastSize: number,
  random: Random,
): ClassModel[] {
  let [clusters, signatures] = [first, events];
  let models: ClassModel[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const points = reduced(signatures);
    const taken = new Set(clusters.flat());
    const leftOver = [...signatures.keys()].filter((event) => !taken.has(event));
    const pieceSize = Math.max(leastSize, signatures.length / PIECES);
    const pieces = [...clusters, leftOver].flatMap((members) =>
      piecesOf(members, Math.ceil(members.length / pieceSize), points, random),
    );
    const apart = joinedWhile(pieces, (a, b) => separation(a, b, points), LEAST_SEPARATION);
    const large = apart.filter(({ length }) => length >= leastSize);
    const unlike = joinedWhile(large, (a, b) => shapeGap(a, b, signatures), 1 - SAME_SHAPE);
    const distinct = joinedWhile(unlike, (a, b) => contrast(a, b, signatures), LEAST_CONTRAST);
    models = modelsOf(distinct.length > 0 ? distinct : [[...signatures.keys()]], signatures);
    const outcomes = signatures.map((signature) => classify(signature, models));
    signatures = outcomes.map(({ aligned }) => aligned);
    clusters = models.map((_, index) =>
      [...outcomes.keys()].filter((event) => outcomes[event].index === index),
    );
  }
  return modelsOf(
    clusters.filter(({ length }) => length > 0),
    signatures,
  );
}

/** The best division in two, for a reader who sees two things in one class. */
export function halvedModels(signatures: readonly WaveformSignature[], random: Random): ClassModel[] {
  return modelsOf(piecesOf([...signatures.keys()], 2, reduced(signatures), random), signatures);
}
