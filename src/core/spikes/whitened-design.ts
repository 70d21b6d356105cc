/** Turns a template into the filter that finds it best in a given background. */
import { EigenvalueDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { dot, MAD_TO_SD, median } from '../stats/descriptive.ts';
import type { Signals } from './eeg.ts';
import { type Template, templateSpan } from './template.ts';
import { type NoiseModel, respond, type WhitenedFilter, whitenInTime } from './whitened-filter.ts';

/** The template counts in full between the inner two times and fades to nothing at the outer two. */
const TAPER_SECONDS = [-0.12, -0.04, 0.08, 0.3];
/** The taper is this much narrower for a single event, most of whose outskirts is background. */
const EXTENT_FOR_ONE = 0.6;
/** Standard deviations of bells like a spike and like a sharp wave. */
const USUAL_WIDTHS_SECONDS = [0.013, 0.028];
/** How far one event's departures from such bells are believed. */
const TRUST_IN_ONE = 0.25;
/** A discharge that spreads needs more than one pair of field and waveform. */
const HIGHEST_RANK = 3;
/** A further pair is kept when it is this many times what averaged background would give. */
const RANK_MARGIN = 1.5;
/** In a mean of fewer events, one artefact would pass for a further pair. */
const FEWEST_FOR_RANK = 8;

/** `background` holds pieces at least one template long. */
export function designFilter(
  template: Template,
  noise: NoiseModel,
  background: readonly Signals[],
): WhitenedFilter {
  const { rateHz } = template;
  const before = Math.round(-TAPER_SECONDS[0] * rateHz);
  const length = before + Math.round(TAPER_SECONDS[3] * rateHz);
  const first = templateSpan(rateHz).before - before;
  const extent = Math.min(1, EXTENT_FOR_ONE * template.count ** 0.25);
  const unmixing = new Matrix(noise.unmixing);
  const whiten = (signals: Signals): Matrix => {
    const rows = signals.map((row) => whitenInTime(row, noise.taps).subarray(first, first + length));
    return unmixing.mmul(
      new Matrix(rows.map((row) => row.map((x, i) => x * taper((i - before) / rateHz / extent)))),
    );
  };

  const prior = shapePrior(noise.taps, before, length, rateHz, 1 - (1 - TRUST_IN_ONE) ** template.count);
  const pairs = singularPairs(whiten(template.waveforms).mmul(prior));
  const chance = median(
    background.slice(0, 3).map((piece) => singularPairs(whiten(piece).mmul(prior))[0].strength),
  );
  const least =
    template.count < FEWEST_FOR_RANK ? Infinity : (RANK_MARGIN * chance) / Math.sqrt(template.count);
  const kept = pairs.filter(({ strength }, rank) => rank === 0 || strength > least);
  const components = kept.map(({ field, waveform, strength }) => ({
    weights: Matrix.rowVector(field).mmul(unmixing).getRow(0),
    waveform,
    strength: strength / (pairs[0].strength || 1),
  }));
  const usual = { match: 1, inTime: 1, inSpace: 1 };
  return calibrated({ ...noise, rateHz, before, components, field: pairs[0].field, usual }, background);
}

/** Keeps what a peak of usual width, lopsided or not, can explain of a waveform, and `trust` of the rest. */
function shapePrior(
  taps: Float32Array,
  before: number,
  length: number,
  rateHz: number,
  trust: number,
): Matrix {
  const shapes = USUAL_WIDTHS_SECONDS.flatMap((width) =>
    [0, 1].map((power) => {
      const shape = Float32Array.from({ length }, (_, at) => {
        const x = (at - before) / rateHz / width;
        return x ** power * Math.exp((-x * x) / 2);
      });
      return whitenInTime(shape, taps);
    }),
  );
  const basis = new QrDecomposition(new Matrix(shapes).transpose()).orthogonalMatrix;
  return basis
    .mmul(basis.transpose())
    .mul(1 - trust)
    .add(Matrix.eye(length).mul(trust));
}

function taper(seconds: number): number {
  const [start, full, fading, end] = TAPER_SECONDS;
  const share = Math.min(1, (seconds - start) / (full - start), (end - seconds) / (end - fading));
  return Math.sin((Math.PI / 2) * Math.max(0, share)) ** 2;
}

/** The leading terms of the singular value decomposition of channels × time. */
function singularPairs(matrix: Matrix): { field: number[]; waveform: Float32Array; strength: number }[] {
  const gram = matrix.mmul(matrix.transpose());
  const { eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  return Array.from({ length: Math.min(HIGHEST_RANK, matrix.rows) }, (_, rank) => {
    const field = eigenvectorMatrix.getColumn(matrix.rows - 1 - rank);
    const course = Matrix.rowVector(field).mmul(matrix).getRow(0);
    const strength = Math.sqrt(dot(course, course));
    return { field, waveform: Float32Array.from(course, (x) => x / (strength || 1)), strength };
  });
}

function calibrated(filter: WhitenedFilter, background: readonly Signals[]): WhitenedFilter {
  const { before } = templateSpan(filter.rateHz);
  const responses = background.map((piece) => respond(filter, piece));
  const fits = responses.map(({ fitAt }) => fitAt(before));
  const matches = responses.flatMap(({ match }) => [1, 1.5, 2].map((k) => match[Math.round(k * before)]));
  const usual = {
    match: MAD_TO_SD * median(matches.map(Math.abs)) || 1,
    inTime: median(fits.map(({ inTime }) => inTime)) || 1,
    inSpace: median(fits.map(({ inSpace }) => inSpace)) || 1,
  };
  return { ...filter, usual };
}
