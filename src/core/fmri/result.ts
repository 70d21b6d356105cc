import type { BrainAnatomy } from '../anatomy/anatomy.ts';
import type { LeftOutEvents } from './model/conditions.ts';
import type { Fit } from './model/fit.ts';
import type { Backdrop } from './prepare/backdrop.ts';
import type { Affine, Movement } from '../space/affine.ts';
import type { Grid } from '../space/grid.ts';

/** Raised when the same files and parameters would give another result. */
export const FMRI_VERSION = 2;

export interface RunSummary {
  name: string;
  /** Those modelled, after `dropped` at the start. */
  scans: number;
  dropped: number;
  trSeconds: number;
  motion: Movement[] | null;
  isSliceTimed: boolean;
}

export interface MapAnatomy {
  backdrop: Backdrop;
  /** From the maps' positions to the T1 file's own; null when the backdrop is the mean BOLD image. */
  toT1: Affine | null;
  /** Null without a T1, and in results of version 1. */
  t1Grid: Grid | null;
  brain: BrainAnatomy;
}

export interface FmriResult extends MapAnatomy {
  fit: Fit;
  runs: RunSummary[];
  leftOut: LeftOutEvents[];
  /** True when some image did not say which side is left. */
  areSidesAssumed: boolean;
  warnings: string[];
}
