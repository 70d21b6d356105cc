/** One thing that is known of a recording. The report, the work list and the command line all speak from these. */
import type { Span } from '../../core/eeg/events.ts';
import type { Facet, Terms } from '../../core/eeg/score-terms.ts';
import type { EventStatus } from '../study.ts';

/** In SCORE's order. */
export const FINDING_GROUPS = {
  background: 'Background',
  sleep: 'Sleep',
  activation: 'Activation',
  interictal: 'Interictal',
  seizures: 'Seizures',
  artefacts: 'Artefacts',
  ecg: 'ECG',
  fmri: 'EEG-fMRI',
  other: 'Other marks',
} as const;
export type FindingGroup = keyof typeof FINDING_GROUPS;

interface KindTraits {
  group: FindingGroup;
  /** The terms that the reader can choose for it. */
  facets?: readonly Facet[];
  /** Set for what a normal EEG does not have. */
  isAbnormal?: boolean;
}

const KINDS = {
  'posterior rhythm': { group: 'background', facets: ['symmetry', 'reactivity'] },
  continuity: { group: 'background' },
  discontinuity: { group: 'background', isAbnormal: true },
  'generalised slowing': { group: 'background', facets: ['band'], isAbnormal: true },
  sleep: { group: 'sleep' },
  spindles: { group: 'sleep', facets: ['symmetry'] },
  activation: { group: 'activation', facets: ['response'] },
  discharges: {
    group: 'interictal',
    facets: ['morphology', 'side', 'region', 'incidence', 'modulator'],
    isAbnormal: true,
  },
  source: { group: 'interictal' },
  gpfa: { group: 'interictal', facets: ['incidence', 'modulator'], isAbnormal: true },
  run: { group: 'interictal', facets: ['side', 'region', 'prevalence', 'modulator'], isAbnormal: true },
  slowing: { group: 'interictal', facets: ['band', 'side', 'region', 'prevalence'], isAbnormal: true },
  seizure: { group: 'seizures', facets: ['side', 'region', 'manifestation'], isAbnormal: true },
  'seizure search': { group: 'seizures' },
  artefacts: { group: 'artefacts' },
  'heart rate': { group: 'ecg' },
  bold: { group: 'fmri' },
  mark: { group: 'other' },
} as const satisfies Record<string, KindTraits>;
export type FindingKind = keyof typeof KINDS;
export const FINDING_KINDS: Record<FindingKind, KindTraits> = KINDS;

/**
 * `confirmed`: at least one of its events is marked or accepted. `proposed`: the program's judgement alone.
 * `measured`: a number that judges nothing. `rejected`: nothing of it stands, and it is only counted.
 */
export type FindingState = 'confirmed' | 'proposed' | 'measured' | 'rejected';

export interface FindingCounts extends Record<EventStatus, number> {
  /** Of those marked, the ones that came with the file or from an imported table. */
  imported: number;
  /** Of those that the finding describes, the ones that belong to a seizure or run and so count towards no rate. */
  withinRuns: number;
}

/** Of the confirmed events or, where there are none, of the proposed ones. */
export interface Occurrence {
  count: number;
  /** The time in which they could have been seen. */
  searchedSeconds: number;
  /** Null when that time is too short for a rate. */
  perHour: number | null;
}

export interface Finding {
  /** Unique on its time line, and unchanged by decisions on its events. */
  id: string;
  /** Of the time line; null for what belongs to the whole study. */
  recordingId: string | null;
  kind: FindingKind;
  state: FindingState;
  /** What it is, before any terms are applied. For events, their label. */
  label: string;
  /** As measured, or as the label has them. */
  terms: Terms;
  /** Where it is largest. */
  electrodes: string[];
  /** The measurements, as short phrases. */
  facts: string[];
  /** Whole sentences that qualify it. */
  remarks: string[];
  counts?: FindingCounts;
  occurrence?: Occurrence;
  frequencyHz?: number;
  /** Set for discharges that have more than one field, whose mean would show neither. */
  isMixed?: boolean;
  /** The clearest moment or stretch to show. */
  example?: Span;
  /** Its events, in any state. */
  eventIds: number[];
  /** The readers who marked or accepted any of them. */
  confirmedBy: string[];
  /** Something in it that a reader should look at before signing. */
  doubt?: string;
}

/** A finding before it is placed on its time line; what is left out is empty. */
export type FindingOutline = Pick<Finding, 'kind' | 'state' | 'label'> &
  Partial<Omit<Finding, 'recordingId'>>;

export function findingFrom(outline: FindingOutline, recordingId: string | null): Finding {
  const empty = { terms: {}, electrodes: [], facts: [], remarks: [], eventIds: [], confirmedBy: [] };
  return { id: `${outline.kind}: ${outline.label}`, recordingId, ...empty, ...outline };
}

export function confirmedCount({ counts }: Pick<Finding, 'counts'>): number {
  return counts ? counts.marked + counts.accepted : 0;
}
