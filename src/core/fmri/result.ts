import type { Fit } from './model/fit.ts';
import type { Backdrop } from './prepare/backdrop.ts';
import type { Affine, Movement } from '../space/affine.ts';

/** Raised when the same files and parameters would give another result. */
export const FMRI_VERSION = 1;

export interface RunSummary {
  name: string;
  /** Those modelled, after `dropped` at the start. */
  scans: number;
  dropped: number;
  trSeconds: number;
  motion: Movement[] | null;
  isSliceTimed: boolean;
}

export interface Anatomy {
  backdrop: Backdrop;
  /** From the maps' positions to the T1 file's own; null when the backdrop is the mean BOLD image. */
  toT1: Affine | null;
}

export interface FmriResult extends Anatomy {
  fit: Fit;
  runs: RunSummary[];
  /** True when some image did not say which side is left. */
  areSidesAssumed: boolean;
  warnings: string[];
}
