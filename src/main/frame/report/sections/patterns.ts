import { NO_SEIZURE_CAUTION } from '../../../../core/patterns/pattern.ts';
import patterns, { type PatternsResult } from '../../../../core/patterns/patterns.analysis.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { patternsOf } from '../../../../shared/findings/list.ts';
import { formatDuration } from '../../../../shared/format.ts';
import { patternsTimeFigure } from '../../../../shared/patterns/figures/time-line.ts';
import { patternTable, SEIZURE_COLUMNS } from '../../../../shared/patterns/wording.ts';
import { type Block, heading, note } from '../blocks.ts';
import { eachRun, type ReportSection, sectionAnalysis } from '../section.ts';

/** Fewer are placed well enough by their times. */
const FEWEST_ON_TIME_LINE = 3;

export default {
  title: patterns.title,
  ofFindings(subject, findings, lines) {
    if (!findings.some(({ kind }) => kind === 'seizure' || kind === 'run')) return {};
    const { seizures, runs } = patternsOf(subject);
    const [listed, others] = [seizures, runs].map((some) =>
      some.filter(({ status }) => status !== 'rejected'),
    );
    const table: Block[] =
      listed.length > 0 ? [{ kind: 'table', ...patternTable(listed, SEIZURE_COLUMNS, subject.header) }] : [];
    const timeLine = (): Block => ({
      kind: 'figure',
      figures: [patternsTimeFigure([...listed, ...others], subject.header, LIGHT)],
      caption: 'Seizures and runs over the recording, other than those rejected.',
    });
    const blocks = [...table, ...(listed.length + others.length >= FEWEST_ON_TIME_LINE ? [timeLine()] : [])];
    const isInLetter = lines.some(({ findings: [{ kind }] }) => kind === 'seizure' || kind === 'run');
    return isInLetter
      ? { body: table.length > 0 ? [heading('Seizures', 3), ...blocks] : blocks }
      : { appendix: blocks };
  },
  runs: [
    eachRun<PatternsResult>(patterns, ({ searchedSeconds, warnings }) => ({
      appendix: [
        note(
          `The search covered ${formatDuration(searchedSeconds)}.`,
          NO_SEIZURE_CAUTION.replace(' Read the EEG itself.', ''),
          ...warnings,
        ),
      ],
    })),
  ],
  analyses: [sectionAnalysis(patterns, ({ events }) => ({ events }))],
} satisfies ReportSection;
