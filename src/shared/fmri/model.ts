import { anatomyByProportions, inBrainAt, type SidedLobe } from '../../core/anatomy/anatomy.ts';
import type { Sphere } from '../../core/fmri/maps/concordance.ts';
import { type ThresholdRule, thresholdRule } from '../../core/fmri/parameters.ts';
import type { FmriResult } from '../../core/fmri/result.ts';
import type { Field } from '../../core/review/field.ts';
import type { Page } from '../../core/review/page.ts';
import type { Point } from '../../core/space/affine.ts';
import { maskOf } from '../../core/space/grid.ts';
import { currentSetName } from './event-sets.ts';

export const MODEL_RUN = 'fmri';
export const READING_SETTING = 'fmri.reading';
/** The kinds of discharge whose maps have ever been made, though they may have been discarded since. */
export const MAPPED_SETTING = 'fmri.mapped';

/** A condition's events as the EEG shows them: the mean of `count` brief ones, or one of the usual length. */
export interface EegExample {
  condition: string;
  page: Page;
  count: number;
  zeroSeconds: number;
}

/** A fit as a study keeps it. */
export interface StudyModel extends FmriResult {
  /** The event sets that were chosen. */
  chosen: string[];
  /** Each condition's mean field over the scalp, where the EEG allows one. */
  fields: (Field & { condition: string })[];
  examples: EegExample[];
  /** For each run: the recording that shows it, and the EEG time of its first modelled volume. */
  moments: {
    recordingId: string;
    startSeconds: number;
    clockRatio: number;
    /** What the reader gave, where the volume markers did not settle the run's place in the EEG. */
    byHand?: { startSeconds: number } | { leadVolumes: number };
  }[];
}

/** A stored model of any version, as today's code expects it. This runs kernels, so it is not for the window. */
export function currentModel(stored: StudyModel): StudyModel {
  if (Object.hasOwn(stored, 'brain')) return stored;
  const { grid, voxels, conditions } = stored.fit;
  const brain = anatomyByProportions({ grid, values: Float32Array.from(maskOf(grid, voxels)) });
  return {
    ...stored,
    brain,
    t1Grid: null,
    leftOut: [],
    examples: [],
    fields: stored.fields.map((field) => ({ ...field, condition: currentSetName(field.condition) })),
    fit: {
      ...stored.fit,
      inBrain: inBrainAt(brain, grid, voxels),
      conditions: conditions.map((condition) => ({ ...condition, name: currentSetName(condition.name) })),
    },
  };
}

/** A whole lobe, a sphere, or a mask as many small spheres. The first release kept only `name` and `spheres`. */
export interface ZonePart {
  name: string;
  spheres: Sphere[];
  lobe?: SidedLobe;
  /** The kind of discharge that it belongs to; without one it serves them all. */
  kind?: string;
  placedBy?: 'lobe' | 'sphere' | 'mask' | 'source';
  /** For the source of the scalp EEG. That may be found before any map, so it and its spheres are placed in the T1. */
  source?: { electrodes: number; t1Mm: Point | null };
  /** Whether that kind's zone was last changed after its map had been seen. */
  isAfterMap?: boolean;
}

/** One condition of one model. */
export interface MapAddress {
  modelKey: string;
  condition: string;
}

/** What the reader has decided about a study's maps. */
export interface FmriReading {
  rule: ThresholdRule;
  /** The parts of every kind's irritative zone. */
  zone: ZonePart[];
  /** Whether a cluster is in the zone, whatever its distance and lobe; see `rulingKey`. */
  rulings: Record<string, boolean>;
  /** With the patient's left on the right. */
  isRadiological?: boolean;
  /** Pairs for the report, beyond those of one kind, which it always compares. */
  comparisons?: [MapAddress, MapAddress][];
}

export const FIRST_READING: FmriReading = { rule: thresholdRule.parse({}), zone: [], rulings: {} };
