export const PAPERS = ['A4', 'Letter'] as const;
export type Paper = (typeof PAPERS)[number];

export interface Letterhead {
  name: string;
  address: string;
  /** A PNG as a data URL, or empty. */
  logo: string;
}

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
}

/** The draft is a setting of its study; the others are settings of the library. */
export const REPORT_SETTINGS = { draft: 'report', letterhead: 'letterhead', paper: 'paper' } as const;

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

export interface Signature {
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
