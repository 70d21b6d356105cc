import { InputError } from '../../../../core/errors.ts';
import { measuredSeizures } from '../../../../core/patterns/marked-seizures.analysis.ts';
import { NO_SEIZURE_CAUTION, onsetSpan } from '../../../../core/patterns/pattern.ts';
import patterns from '../../../../core/patterns/patterns.analysis.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { patternsTimeFigure } from '../../../../shared/patterns/figures/time-line.ts';
import {
  isSeizure,
  type ListedPattern,
  listedPatterns,
  unmeasuredSeizures,
  withMeasures,
} from '../../../../shared/patterns/listing.ts';
import {
  patternFacts,
  patternName,
  patternTable,
  runFacts,
  SEIZURE_COLUMNS,
} from '../../../../shared/patterns/wording.ts';
import { clockText } from '../../../../shared/time.ts';
import type { Block } from '../blocks.ts';
import { excerptFigure } from '../excerpt.ts';
import { type RecordingSubject, type ReportSection, sectionAnalysis } from '../section.ts';

/** The table needs no file, so it is still given when that is away, or has too few electrodes to measure. */
function unlessUnreadable<Value>(read: () => Value[]): Value[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Confirmed ones are illustrated with the other events, so this shows the longest of each name that has none. */
function onsetFigures(
  standing: readonly ListedPattern[],
  { file, view, recording }: RecordingSubject,
): Block[] {
  return [...Map.groupBy(standing, ({ label }) => label).values()]
    .filter((same) => same.every(({ status }) => status === 'proposed'))
    .map((same) => {
      const longest = same.reduce((a, b) => (b.duration > a.duration ? b : a));
      const overlays = [{ ...longest, channels: undefined }];
      return {
        kind: 'figure',
        figures: [excerptFigure(file(), onsetSpan(longest), LIGHT, { settings: view, overlays })],
        caption: `The onset of a proposal that no reader has judged: ${patternName(longest)} at ${clockText(recording.header.startTime, longest.onset)}.`,
      };
    });
}

function ofRecording(subject: RecordingSubject): Block[] {
  const { runsOf, events, isShown, recording, file } = subject;
  const result = runsOf(patterns).at(0)?.result;
  const known = listedPatterns(result?.events ?? [], result || isShown ? events : []);
  const marks = unmeasuredSeizures(known);
  const listed = withMeasures(
    known,
    marks.length > 0 ? unlessUnreadable(() => measuredSeizures(file(), marks)) : [],
  );
  const standing = listed.filter(({ status }) => status !== 'rejected');
  const seizures = standing.filter(isSeizure);
  const table: Block[] =
    seizures.length > 0
      ? [{ kind: 'table', ...patternTable(seizures, SEIZURE_COLUMNS, recording.header.startTime) }]
      : [];
  if (!result) return table;
  const timeLine: Block = {
    kind: 'figure',
    figures: [patternsTimeFigure(listed, recording.header, LIGHT)],
    caption: 'Seizures and runs over the recording, other than those rejected.',
  };
  return [
    {
      kind: 'facts',
      facts: [...patternFacts(listed, result.searchedSeconds), ...runFacts(listed, result.searchedSeconds)],
    },
    ...table,
    { kind: 'text', isNote: true, text: [NO_SEIZURE_CAUTION, ...result.warnings].join(' ') },
    ...(standing.length > 0 ? [timeLine, ...unlessUnreadable(() => onsetFigures(standing, subject))] : []),
  ];
}

export default {
  title: patterns.title,
  order: 15,
  ofRecording,
  analyses: [
    sectionAnalysis(
      patterns,
      ({ events }) => ({ events }),
      ({ events }) => events,
    ),
  ],
} satisfies ReportSection;
