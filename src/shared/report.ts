import type { FindingGroup } from './findings/finding.ts';
import type { LineEdit } from './findings/letter.ts';

export const PAPERS = ['A4', 'Letter'] as const;
export type Paper = (typeof PAPERS)[number];

export interface Letterhead {
  name: string;
  address: string;
  /** A PNG as a data URL, or empty. */
  logo: string;
}

/** As the letter prints them. */
export const CLASSIFICATIONS = {
  normal: 'Normal',
  abnormal: 'Abnormal',
  uncertain: 'Of uncertain significance',
} as const;
export type Classification = keyof typeof CLASSIFICATIONS;

/** Its name among the parts that a draft leaves out. */
export const APPENDIX = 'appendix';

/** What the reader writes and chooses for a study's report. */
export interface ReportDraft {
  referrer: string;
  history: string;
  medication: string;
  technical: string;
  findings: string;
  impression: string;
  correlation: string;
  /** Ids of time lines, and names of sections, that the report leaves out. */
  omitted: string[];
  /** Sections whose text is given without their figures. */
  withoutFigures: string[];
  /** Ids of the reader's figures; any others follow in the order they were added. */
  figureOrder: string[];
  /** The rest are absent until the reader sets them, as in every draft of release 0.1.0. */
  classification?: Classification;
  /** The reader's own sentences under each heading of the findings. */
  notes?: Partial<Record<FindingGroup, string>>;
  edits?: LineEdit[];
}

/** The draft is a setting of its study; the others are settings of the library. */
export const REPORT_SETTINGS = {
  draft: 'report',
  letterhead: 'letterhead',
  paper: 'paper',
  wording: 'reportWording',
} as const;

export const EMPTY_DRAFT: ReportDraft = {
  referrer: '',
  history: '',
  medication: '',
  technical: '',
  findings: '',
  impression: '',
  correlation: '',
  omitted: [],
  withoutFigures: [],
  figureOrder: [],
};

export const NO_LETTERHEAD: Letterhead = { name: '', address: '', logo: '' };

export interface ReportSignature {
  version: number;
  signedBy: string;
  signedAt: string;
}

export interface Pdf {
  bytes: Uint8Array;
  pages: number;
  warnings: string[];
}

export function inChosenOrder<Item extends { id: string }>(
  figures: readonly Item[],
  order: readonly string[],
): Item[] {
  const place = ({ id }: Item): number => (order.includes(id) ? order.indexOf(id) : order.length);
  return figures.toSorted((a, b) => place(a) - place(b));
}
