import type { RecordingFile } from '../../../../core/eeg/recording.ts';
import { InputError } from '../../../../core/errors.ts';
import { type Field, meanField } from '../../../../core/review/field.ts';
import { argMax } from '../../../../core/stats/descriptive.ts';
import { headPlotFigure } from '../../../../shared/figures/head-plot.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { excerptFigure } from '../excerpt.ts';
import type { Block } from '../blocks.ts';
import { countByLabel, howOftenSearched, type LabelCount } from '../event-counts.ts';
import type { RecordingSubject, ReportSection } from '../section.ts';

const MOST_ILLUSTRATED = 6;
/** A file that numbers its annotations has as many labels as events. */
const MOST_LISTED = 40;
const LONGEST_LABEL = 200;

type MeanField = Field & { count: number };

/** Undefined where the recording allows no head plot, as a bipolar one does not. */
function fieldOf(file: RecordingFile, events: readonly StudyEvent[]): MeanField | undefined {
  try {
    return meanField(file, events);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function describePeak(field: Field | undefined): string {
  if (!field) return '–';
  const peak = argMax(field.values.map(Math.abs));
  return `${field.electrodes[peak]}, ${field.values[peak] > 0 ? '+' : ''}${formatNumber(field.values[peak], 0)} µV`;
}

function illustration(
  { file, view }: RecordingSubject,
  label: string,
  events: readonly StudyEvent[],
  field: MeanField | undefined,
): Block {
  // One that the reader marked by eye says most about what they meant by the label.
  const example =
    events.find(({ origin }) => origin === 'reader') ?? events[argMax(events.map(({ score }) => score ?? 0))];
  const excerpt = excerptFigure(file(), example, LIGHT, {
    settings: view,
    width: field ? 520 : 680,
    overlays: events,
  });
  if (!field) return { kind: 'figure', figures: [excerpt], caption: `An example of “${label}”.` };
  const head = headPlotFigure({ ...field, scale: 'voltage', unit: 'µV' }, LIGHT, { size: 170 });
  return {
    kind: 'figure',
    figures: [excerpt, head],
    caption: `An example of “${label}”, and the mean field at the peak of ${counted(field.count, 'confirmed event')}.`,
  };
}

/** The labels beyond the first share one row. */
function listed(counts: readonly LabelCount[]): readonly LabelCount[] {
  const rest = counts.slice(MOST_LISTED);
  if (rest.length === 0) return counts;
  const total = (key: 'unreviewed' | 'rejected' | 'annotated'): number =>
    rest.reduce((sum, count) => sum + count[key], 0);
  const others = {
    label: counted(rest.length, 'other label'),
    confirmed: rest.flatMap(({ confirmed }) => confirmed),
    unreviewed: total('unreviewed'),
    rejected: total('rejected'),
    annotated: total('annotated'),
  };
  return [...counts.slice(0, MOST_LISTED), others];
}

function countsTable(
  counts: readonly LabelCount[],
  fields: readonly (Field | undefined)[],
  howOften: (count: LabelCount) => string,
): Block {
  const hasAnnotations = counts.some(({ annotated }) => annotated > 0);
  return {
    kind: 'table',
    columns: [
      'Event',
      'Confirmed',
      'Unreviewed',
      'Rejected',
      ...(hasAnnotations ? ['In the file'] : []),
      'How often',
      'Mean peak',
    ],
    rows: listed(counts).map(({ label, confirmed, unreviewed, rejected, annotated }, index) => [
      label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL).replace(/\S*$/, '')}…` : label,
      ...[confirmed.length, unreviewed, rejected, ...(hasAnnotations ? [annotated] : [])].map((count) =>
        formatNumber(count),
      ),
      index < MOST_LISTED ? howOften(counts[index]) : '–',
      describePeak(fields[index]),
    ]),
  };
}

/** The counts need no file, so they are still given when it is away. */
function illustrate(
  subject: RecordingSubject,
  counts: readonly LabelCount[],
): { fields: (Field | undefined)[]; blocks: Block[] } {
  const { recording, file, warn } = subject;
  const shown = counts.slice(0, MOST_ILLUSTRATED).map(({ label, confirmed }) => ({
    label,
    confirmed: confirmed.filter(({ onset }) => onset >= 0 && onset < recording.header.durationSeconds),
  }));
  try {
    const fields = shown.map(({ confirmed }) =>
      confirmed.length > 0 ? fieldOf(file(), confirmed) : undefined,
    );
    const blocks = shown.flatMap(({ label, confirmed }, index) =>
      confirmed.length > 0 ? [illustration(subject, label, confirmed, fields[index])] : [],
    );
    return { fields, blocks };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`Events are given without excerpts and fields. ${error.message}`);
    const text =
      'No excerpt or mean peak is given: the recording could not be read when this report was made.';
    return { fields: [], blocks: [{ kind: 'text', isNote: true, text }] };
  }
}

export default {
  title: 'Events',
  order: 20,
  async ofRecording(subject) {
    const { recording, events, isShown } = subject;
    const counts = isShown ? countByLabel(events) : [];
    if (counts.length === 0) return [];
    const { fields, blocks } = illustrate(subject, counts);
    const reading = counts.some(({ confirmed }) => confirmed.length > 0) ? await subject.reading() : null;
    return [
      countsTable(counts, fields, (count) => howOftenSearched(count, reading, recording.header.segments)),
      {
        kind: 'text',
        isNote: true,
        text: 'Confirmed events were marked or accepted by the reader, and only they count towards how often and the mean peak (average reference). How often is counted over usable EEG outside seizures and runs. Unreviewed ones are detections that no reader has judged.',
      },
      ...blocks,
    ];
  },
} satisfies ReportSection;
