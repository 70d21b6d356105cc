import { z } from 'zod';
import type { Digitisation, Landmarks } from '../../core/formats/electrode-files.ts';
import type { ImagedHead } from '../../core/source/patient-head.ts';
import type { Image } from '../../core/space/grid.ts';
import { endpoint } from '../endpoint.ts';

/** Of a time line: a `Digitisation`. */
export const DIGITISATION_SETTING = 'source.digitisation';
/** Of a study: a `CorrectedLandmarks`. */
export const LANDMARKS_SETTING = 'source.landmarks';

export interface CorrectedLandmarks {
  /** The fingerprint of the T1 that they were set on. */
  t1: string;
  landmarks: Landmarks;
}

/** A T1 as the source needs it, with the landmarks that are proposed. */
export interface HeadImage extends ImagedHead {
  picture: Image<Uint8Array>;
  areSidesAssumed: boolean;
}

const study = z.object({ studyId: z.string() });

export const sourceApi = {
  /** The fingerprint of the study's T1, if it has one. It changes with the images, and so shares their topic. */
  t1: endpoint('fmri.t1Fingerprint', study).returns<string | null>(),
  head: endpoint('sourceHead.get', study.extend({ t1: z.string() })).returns<HeadImage>(),
  readPositions: endpoint(
    'source.readPositions',
    z.object({ path: z.string().min(1) }),
  ).returns<Digitisation>(),
};
