/** The laboratory's own words: whole reports to start from, and phrases. Only a reader ever puts one into a report. */
import type { ReportDraft } from '../report.ts';
import type { FindingGroup } from './finding.ts';

const TEXT_KEYS = ['technical', 'findings', 'impression', 'correlation'] as const;

export interface ReportTemplate extends Pick<
  ReportDraft,
  (typeof TEXT_KEYS)[number] | 'classification' | 'notes'
> {
  name: string;
}

export interface Phrase {
  /** The draft's key, or the group of findings, that it is offered for. */
  field: string;
  text: string;
}

export interface LaboratoryWording {
  templates: ReportTemplate[];
  phrases: Phrase[];
}

const phrases = (field: FindingGroup, ...texts: string[]): Phrase[] => texts.map((text) => ({ field, text }));

/** What a new library starts with. The template claims nothing of sleep or activation, which differ between normal EEGs. */
export const STARTER_WORDING: LaboratoryWording = {
  templates: [
    {
      name: 'Normal EEG',
      classification: 'normal',
      technical: '',
      findings: '',
      notes: {
        background: 'Within normal limits for age and state.',
        interictal: 'No epileptiform discharges were seen.',
        seizures: 'No seizures were seen.',
      },
      impression: 'This EEG is within normal limits.',
      correlation: 'A normal EEG does not exclude epilepsy.',
    },
  ],
  phrases: [
    ...phrases(
      'sleep',
      'Sleep was not recorded.',
      'Drowsiness only.',
      'Vertex waves and symmetrical spindles in stage N2.',
    ),
    ...phrases(
      'activation',
      'Not performed.',
      'Hyperventilation and photic stimulation provoked no abnormality.',
    ),
    ...phrases('interictal', 'No epileptiform discharges were seen.'),
    ...phrases('seizures', 'No seizures were seen.'),
  ],
};

/** `text` after what is written, unless it is there already. */
export function withPhrase(written: string | undefined, text: string): string {
  return written?.includes(text) ? written : [written?.trimEnd(), text].filter(Boolean).join(' ');
}

/** Nothing that the reader has written is lost. */
export function withTemplate(draft: ReportDraft, template: ReportTemplate): ReportDraft {
  const notes = Object.entries(template.notes ?? {}).map(([group, text]) => [
    group,
    withPhrase(draft.notes?.[group as FindingGroup], text),
  ]);
  return {
    ...draft,
    ...Object.fromEntries(TEXT_KEYS.map((key) => [key, withPhrase(draft[key], template[key])])),
    classification: template.classification ?? draft.classification,
    notes: { ...draft.notes, ...Object.fromEntries(notes) },
  };
}

/** The history, medication and referrer are one patient's, and stay out of it. */
export function templateOf(name: string, draft: ReportDraft): ReportTemplate {
  const { classification, notes, technical, findings, impression, correlation } = draft;
  return { name, classification, notes, technical, findings, impression, correlation };
}
