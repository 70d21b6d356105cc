import { z } from 'zod';
import type { Alignment } from '../../core/fmri/alignment.ts';
import type { Sphere } from '../../core/fmri/maps/concordance.ts';
import { thresholdRule } from '../../core/fmri/parameters.ts';
import type { Point } from '../../core/space/affine.ts';
import { LONGEST_TR_SECONDS } from '../../core/formats/nifti/header.ts';
import type { StudyModel } from './model.ts';
import { endpoint } from '../endpoint.ts';

export const runSettings = z.object({
  included: z.boolean().default(true),
  /** Which of a recording's runs of volume markers this is; null chooses by order and count. */
  link: z
    .object({ recordingId: z.string(), markedRun: z.int().min(0) })
    .nullable()
    .default(null),
  /** See `alignRun`. */
  leadVolumes: z.int().nullable().default(null),
  /** The EEG time of the first image, for a recording without volume markers. */
  startSeconds: z.number().nullable().default(null),
  dropVolumes: z.int().min(0).default(0),
  trSeconds: z.number().min(0.05).max(LONGEST_TR_SECONDS).nullable().default(null),
  motionFile: z.string().nullable().default(null),
  confoundsFile: z.string().nullable().default(null),
});
export type RunSettings = z.output<typeof runSettings>;

/** What a study knows of an image, so that it still shows when the file is away. */
export interface ImageDetails {
  /** Of the tables that the settings name, when they were chosen. A path will not do: a bundle changes it. */
  tableFingerprints?: { motionFile?: string; confoundsFile?: string };
  name: string;
  shape: Point;
  voxelMm: Point;
  scans: number;
  trSeconds: number | null;
  warnings: string[];
  /** For an image that the study made: what was noticed in making it, and the DICOM series it came from. */
  notes?: string[];
  seriesId?: string;
  /** For one echo of a run: the name that it shares with the others. */
  echoesName?: string;
  settings: RunSettings;
}

export interface ImageView extends ImageDetails {
  id: string;
  /** Why its file cannot be used, if so. */
  fileProblem: string | null;
}

/** A stretch of EEG that a run may belong to: a train of volume markers, or a recording that has none. */
export interface EegStretch {
  recordingId: string;
  markedRun: number;
  recordingName: string;
  durationSeconds: number;
  volumeOnsets: number[];
}

export interface RunView extends ImageView {
  stretch: EegStretch | null;
  /** Null while `problem` says why not. */
  alignment: Alignment | null;
  problem: string | null;
  heartbeats: number;
}

/** Events that can serve as a condition, with their EEG times in each run. */
export interface EventSet {
  name: string;
  /** Whether these are confirmed epileptiform events, which are modelled unless the reader chooses otherwise. */
  isUsual: boolean;
  /** Whether it splits a label by who marked the events and how they were reviewed. */
  isSubset: boolean;
  onsets: number[][];
  /** How many more lie in the same recordings but outside the included runs. */
  outside: number;
}

export interface ModelEntry {
  id: string;
  key: string;
  /** Whether its events, files or run settings have changed since. */
  isOutdated: boolean;
}

export interface FmriOverview {
  runs: RunView[];
  t1: ImageView | null;
  stretches: EegStretch[];
  eventSets: EventSet[];
  models: ModelEntry[];
  /** The name of the library's atlas. */
  atlas: string | null;
  hasSegmentation: boolean;
  /** The kinds of discharge whose maps the reader has seen. */
  mappedKinds: string[];
}

export function fitTag(studyId: string): string {
  return `${studyId} fmri`;
}

const study = z.object({ studyId: z.string() });
const item = study.extend({ id: z.string() });
const path = z.string().min(1);

export const fmriApi = {
  overview: endpoint('fmri.overview', study).returns<FmriOverview>(),
  addImages: endpoint(
    'fmri.addImages',
    study.extend({ kind: z.enum(['bold', 't1']), paths: z.array(path).min(1) }),
  ).returns(),
  relink: endpoint('fmri.relink', item.extend({ path })).returns(),
  removeImage: endpoint('fmri.removeImage', item).returns(),
  setRun: endpoint('fmri.setRun', item.extend({ settings: runSettings })).returns(),
  /** Answers with the model's key when the maps are made. */
  fit: endpoint(
    'fmri.fit',
    study.extend({ conditions: z.array(z.string()).min(1), parameters: z.record(z.string(), z.unknown()) }),
  ).returns<string>(),
  /** A model never changes, so it has a topic of its own that is never refreshed. */
  model: endpoint('fmriModel.get', item).returns<StudyModel>(),
  discard: endpoint('fmri.discard', item).returns(),
  export: endpoint('fmri.export', item.extend({ folder: path, rule: thresholdRule })).returns(),
  /** A folder that the library copies, for all its studies; null removes the copy. */
  setAtlas: endpoint('fmri.setAtlas', z.object({ path: path.nullable() })).returns(),
  /** Of the study's T1; null removes it. */
  setSegmentation: endpoint('fmri.setSegmentation', study.extend({ path: path.nullable() })).returns(),
  /** Writes the one page for a conference, and answers with any warnings. */
  conference: endpoint('fmri.conference', study.extend({ path })).returns<string[]>(),
  /** A mask drawn on the T1 or on the BOLD images, as small spheres where the model's maps lie. */
  readZone: endpoint('fmri.readZone', item.extend({ path })).returns<Sphere[]>(),
};
