import { z } from 'zod';
import type { Finding } from '../findings/finding.ts';
import type { Pdf, ReportSignature } from '../report.ts';
import { endpoint } from '../endpoint.ts';

const studyId = z.string();
const size = { width: z.number().positive(), height: z.number().positive() };
const stillFigure = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('svg'), svg: z.string(), ...size }),
  z.object({ kind: z.literal('image'), dataUrl: z.string().startsWith('data:image/'), ...size }),
]);

const wording = { title: z.string(), caption: z.string() };
const path = z.string().min(1);
const anonymised = z.boolean();

export interface ChosenFigure {
  id: string;
  title: string;
  caption: string;
}

export interface SignedVersion extends ReportSignature {
  digest: string;
  /** False for one that was signed before such copies were kept. */
  hasAnonymisedCopy: boolean;
}

export interface ReportPreview extends Pdf {
  /** The sections that have something to say, shown or not. */
  sections: { name: string; title: string; hasFigures: boolean }[];
  findings: Finding[];
  /** What the reader should look at before signing. */
  doubts: string[];
  /** Why the report cannot be signed as it stands. */
  obstacle: string | null;
  /** The signed version that nothing has changed since, if there is one. */
  signature: ReportSignature | null;
  /** Stands for this exact content, so that what is signed is what was seen. */
  digest: string;
}

export const reportApi = {
  findings: endpoint('report.findings', z.object({ studyId })).returns<Finding[]>(),
  figures: endpoint('report.figures', z.object({ studyId })).returns<ChosenFigure[]>(),
  addFigure: endpoint('report.addFigure', z.object({ studyId, ...wording, figure: stillFigure })).returns(),
  editFigure: endpoint('report.editFigure', z.object({ studyId, id: z.string(), ...wording })).returns(),
  removeFigure: endpoint('report.removeFigure', z.object({ studyId, id: z.string() })).returns(),
  readLogo: endpoint('report.readLogo', z.object({ path })).returns<Uint8Array<ArrayBuffer>>(),
  preview: endpoint('report.preview', z.object({ studyId, anonymised })).returns<ReportPreview>(),
  export: endpoint('report.export', z.object({ studyId, anonymised, path })).returns(),
  sign: endpoint(
    'report.sign',
    z.object({
      studyId,
      signedBy: z
        .string()
        .trim()
        .min(1)
        .max(200)
        .transform((name) => name.toWellFormed()),
      digest: z.string(),
      /** The preview's. A new one, as when a file has gone since, means that the PDF is not the one seen. */
      warnings: z.array(z.string()).default([]),
    }),
  ).returns(),
  signatures: endpoint('report.signatures', z.object({ studyId })).returns<SignedVersion[]>(),
  exportSigned: endpoint(
    'report.exportSigned',
    z.object({ studyId, version: z.int(), path, anonymised: anonymised.default(false) }),
  ).returns(),
};

/** Starts the tag of a job that signs a report. */
export const SIGNING_TAG = 'report signing';
