/** When one dipole is no fair account of a class. Each reason completes “No source, because …”. */
import { electrodePosition, type Position } from '../eeg/electrodes.ts';
import { type FieldExtent, fieldExtentOf } from '../spikes/sorting/field-extent.ts';
import { targetRow, type Template } from '../spikes/template.ts';
import { distance, type Point } from '../space/affine.ts';
import { argMax, median } from '../stats/descriptive.ts';
import type { ClassFields } from './class-fields.ts';
import {
  type DipoleFit,
  FURTHEST_RADIUS,
  leadColumns,
  product,
  residualOf,
  type Voltages,
} from './dipole-fit.ts';

export const FEWEST_ELECTRODES = 19;
/** Fewer cannot be resampled to any purpose. */
export const FEWEST_EVENTS = 3;
/** The usual limit for a single dipole in clinical work. */
const LEAST_GOODNESS = 0.8;
/** Means of events at random times in real EEG reached 1.6. */
const LEAST_PROMINENCE = 2;
/** When half the resamples land further off than this, not even a lobe is sure. */
const MOST_SCATTER_MM = 25;

/** In radii: a symmetric field whose dipole is this near to the midline comes from both sides at once. */
const MEDIAL_RADIUS = 0.2;
/** A field that looks generalised is granted a source to one side only if that explains this much of it. */
const WIDE_FIELD_GOODNESS = 0.9;
/** A field that the eyes explain is theirs when its dipole lies between them, or explains hardly more. Set on real blinks. */
const BETWEEN_EYES_RADIUS = 0.3;
const EYES_ALLOWANCE = 0.03;
/** A dipole deeper than this stands for no one patch of cortex. */
const CENTRAL_RADIUS = 0.2;
/** No source in the brain is seen by one electrode alone. */
const ONE_ELECTRODE_SHARE = 0.9;
/** The directions of the eyes from the centre of the spheres, which end just behind them. */
const EYES = [-1, 1].map((side): Point => [
  0.37 * side * FURTHEST_RADIUS,
  0.82 * FURTHEST_RADIUS,
  -0.44 * FURTHEST_RADIUS,
]);

/** The share of a field's variance over the electrodes that a model explains. */
export function goodnessOf(field: Voltages, modelled: Voltages): number {
  const left = field.map((value, slot) => value - modelled[slot]);
  return Math.max(0, 1 - product(left, left) / product(field, field) || 0);
}

/** How well two eyes that move together explain a field. */
function goodnessOfEyes(field: Voltages, places: readonly Position[]): number {
  const [left, right] = EYES.map((eye) => leadColumns(eye, places));
  const residual = residualOf(
    left.map((column, axis) => column.map((value, slot) => value + right[axis][slot])),
    field,
  );
  return 1 - product(residual, residual) / product(field, field);
}

/** As the class's own name has it. A dense net is judged on its named electrodes. */
function namedExtentOf(mean: Template): FieldExtent | null {
  const rows = [...mean.names.keys()].filter((row) => electrodePosition(mean.names[row]));
  if (rows.length === 0) return null;
  const waveforms = rows.map((row) => mean.waveforms[row]);
  const names = rows.map((row) => mean.names[row]);
  return fieldExtentOf({ ...mean, names, waveforms, target: targetRow(waveforms, mean.rateHz) });
}

/** What the mean and its field at the peak say against any source in one place of the brain. */
export function objectionTo(
  { mean, prominence }: ClassFields,
  field: Voltages,
  fit: DipoleFit,
  places: readonly Position[],
): string | null {
  const { extent, region } = namedExtentOf(mean) ?? {};
  const goodness = goodnessOf(field, fit.modelled);
  const offMidline = Math.abs(fit.position[0]);
  const isGeneralised =
    extent === 'generalised' && (offMidline < MEDIAL_RADIUS || goodness < WIDE_FIELD_GOODNESS);
  if (prominence < LEAST_PROMINENCE)
    return `${isGeneralised ? 'its field is generalised and ' : ''}its mean does not stand out from the EEG around it`;

  const largest = argMax(field.map(Math.abs));
  const ownShare = (field[largest] ** 2 * field.length) / (field.length - 1) / product(field, field);
  if (ownShare > ONE_ELECTRODE_SHARE)
    return `only ${mean.names[largest]} shows it, as with an electrode artefact`;

  const ofEyes = goodnessOfEyes(field, places);
  const isBlinkLike = extent === 'bilateral' && region === 'frontopolar' && field[largest] > 0;
  const suitsEyes =
    ofEyes > LEAST_GOODNESS && (offMidline < BETWEEN_EYES_RADIUS || ofEyes > goodness - EYES_ALLOWANCE);
  if (isGeneralised) return 'its field is generalised';
  if (isBlinkLike || suitsEyes) return 'its field is that of the eyes';
  return Math.hypot(...fit.position) < CENTRAL_RADIUS
    ? 'its field is too wide for one patch of cortex'
    : null;
}

/** What speaks against the dipole of one moment. */
export function objectionToFit({
  goodness,
  positionMm,
  resampledMm,
}: {
  goodness: number;
  positionMm: Point;
  resampledMm: Point[];
}): string | null {
  if (goodness < LEAST_GOODNESS)
    return `one dipole explains only ${Math.floor(100 * goodness)}% of its field, where ${100 * LEAST_GOODNESS}% is needed`;
  const scatterMm = median(resampledMm.map((mm) => distance(mm, positionMm)));
  return scatterMm <= MOST_SCATTER_MM ? null : 'its events differ too much to agree on a place';
}
