/** One class's source: a dipole on the rise and at the peak, how sure it is, and what the place is called. */
import type { Recording } from '../eeg/recording.ts';
import { compose, distance, point, type Point, transform } from '../space/affine.ts';
import { quantile, sum } from '../stats/descriptive.ts';
import type { Random } from '../stats/random.ts';
import { backgroundWhitener, classFields, type FieldMoment, meanField } from './class-fields.ts';
import { dipoleFitter } from './dipole-fit.ts';
import { directionFrom, stepFrom } from './head-frame.ts';
import { goodnessOf, objectionTo, objectionToFit } from './objections.ts';
import { AVERAGE_TO_STANDARD, type PatientHead } from './patient-head.ts';
import { siteOf, type SourceSite } from './site.ts';

/** Positions are in the head frame. */
export interface FittedMoment extends SourceSite {
  /** From the peak. */
  seconds: number;
  positionMm: Point;
  /** A unit vector, towards the scalp's positive pole. */
  orientation: Point;
  /** The share of the field's variance that the dipole explains. */
  goodness: number;
  /** The fits to the resampled events, and the distance that holds 95% of them. */
  resampledMm: Point[];
  resamplingMm: number;
  /** That and the spheres' own error together. */
  uncertaintyMm: number;
  measuredUv: number[];
  modelledUv: number[];
}

export interface ClassSource {
  rise: FittedMoment;
  peak: FittedMoment;
  /** The rise, since a discharge may have spread by its peak, unless the rise is lost in the background. */
  moment: 'rise' | 'peak';
  /** How closely it may be quoted. */
  claim: 'lobe' | 'point';
}

const RESAMPLES = 60;
const CONFIDENCE = 0.95;
/** With fewer, the field's poles fall between the electrodes. */
const FEWEST_FOR_A_POINT = 32;
/** What spheres miss of dipoles in a head of real shape, with 64 and with 19 electrodes. */
const MODEL_ERROR_MM = { point: 15, lobe: 20 };
/** A point is claimed only where resampling adds little to that. */
const MOST_RESAMPLING_FOR_A_POINT_MM = 15;
/** Beyond this, noise moves the rise's dipole more than the spheres do. */
const FAINT_RISE_MM = 20;

/** The peak stands in for a rise that cannot be fitted, or is so faint that it cannot be told from the peak. */
function momentOf(rise: FittedMoment, peak: FittedMoment): ClassSource['moment'] {
  if (objectionToFit(rise)) return 'peak';
  const isFaint =
    rise.resamplingMm >
    Math.max(FAINT_RISE_MM, peak.resamplingMm, distance(rise.positionMm, peak.positionMm));
  return isFaint && !objectionToFit(peak) ? 'peak' : 'rise';
}

/** `eeg` has a channel for each of the head's places. Gives the source, or the reason why there is none. */
export function locate(
  eeg: Recording,
  names: string[],
  head: PatientHead,
  onsets: readonly number[],
  random: Random,
): ClassSource | string {
  const { centreMm, radiusMm } = head.sphere;
  const places = head.placesMm.map((mm) => directionFrom(centreMm, mm));
  const whiten = backgroundWhitener(eeg, onsets);
  const moments = classFields(eeg, names, onsets, whiten);
  const { weights } = moments;
  const fit = dipoleFitter(places, whiten);
  const peakField = meanField(moments.peak.fields, weights);
  const objection = objectionTo(moments, peakField, fit(peakField), places);
  if (objection) return objection;

  const isDense = places.length >= FEWEST_FOR_A_POINT;
  const toStandard = compose(AVERAGE_TO_STANDARD, head.toAverage);
  const effective = sum(weights) ** 2 / sum(weights.map((weight) => weight ** 2));
  // Resampling few events understates how much they vary.
  const widening = Math.sqrt(effective / Math.max(1, effective - 1));
  const fitted = ({ seconds, fields }: FieldMoment): FittedMoment => {
    const field = meanField(fields, weights);
    const { position, moment, modelled } = fit(field);
    const positionMm = stepFrom(centreMm, position, radiusMm);
    const resampledMm = Array.from({ length: RESAMPLES }, () => {
      const drawn = fields.map(() => random.below(fields.length));
      const resampled = meanField(
        drawn.map((event) => fields[event]),
        drawn.map((event) => weights[event]),
      );
      const other = fit(resampled, position).position;
      return stepFrom(
        positionMm,
        point((axis) => other[axis] - position[axis]),
        widening * radiusMm,
      );
    });
    const resamplingMm = quantile(
      resampledMm.map((mm) => distance(mm, positionMm)),
      CONFIDENCE,
    );
    const uncertaintyMm = Math.hypot(resamplingMm, MODEL_ERROR_MM[isDense ? 'point' : 'lobe']);
    const [standardMm, ...others] = [positionMm, ...resampledMm].map((mm) => transform(toStandard, mm));
    return {
      ...siteOf(standardMm, others, uncertaintyMm),
      seconds,
      positionMm,
      orientation: directionFrom([0, 0, 0], moment),
      goodness: goodnessOf(field, modelled),
      resampledMm,
      resamplingMm,
      uncertaintyMm,
      measuredUv: Array.from(field),
      modelledUv: Array.from(modelled),
    };
  };
  const fits = { rise: fitted(moments.rise), peak: fitted(moments.peak) };
  const moment = momentOf(fits.rise, fits.peak);
  const isSharp = isDense && fits[moment].resamplingMm <= MOST_RESAMPLING_FOR_A_POINT_MM;
  return objectionToFit(fits[moment]) ?? { ...fits, moment, claim: isSharp ? 'point' : 'lobe' };
}
