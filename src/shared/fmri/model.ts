import type { Sphere } from '../../core/fmri/maps/concordance.ts';
import { type ThresholdRule, thresholdRule } from '../../core/fmri/parameters.ts';
import type { FmriResult } from '../../core/fmri/result.ts';
import type { Field } from '../../core/review/field.ts';

export const MODEL_RUN = 'fmri';
export const READING_SETTING = 'fmri.reading';

/** A fit as a study keeps it. */
export interface StudyModel extends FmriResult {
  /** The event sets that were chosen. */
  chosen: string[];
  /** Each condition's mean field over the scalp, where the EEG allows one. */
  fields: (Field & { condition: string })[];
  /** For each run: the recording that shows it, and the EEG time of its first modelled volume. */
  moments: { recordingId: string; startSeconds: number; clockRatio: number }[];
}

/** What the reader has decided about a study's maps. */
export interface Reading {
  rule: ThresholdRule;
  /** The parts of the irritative zone: a sphere each, or a mask as many small ones. */
  zone: { name: string; spheres: Sphere[] }[];
  /** See `concordanceOf`. */
  rulings: Record<string, boolean>;
}

export const FIRST_READING: Reading = { rule: thresholdRule.parse({}), zone: [], rulings: {} };

export function zoneSpheres(zone: Reading['zone']): Sphere[] {
  return zone.flatMap(({ spheres }) => spheres);
}
