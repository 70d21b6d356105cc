import { totalSeconds } from '../../../../core/eeg/events.ts';
import { InputError } from '../../../../core/errors.ts';
import { burdenOverTime } from '../../../../core/gpfa/burden.ts';
import gpfa, { type GpfaResult } from '../../../../core/gpfa/gpfa.analysis.ts';
import { gpfaMarksIn } from '../../../../core/gpfa/labels.ts';
import { burdenFacts, marksText, signatureFacts, typicalGpfa } from '../../../../shared/gpfa/wording.ts';
import { formatDuration } from '../../../../shared/format.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { addSegmentsFlag, type SegmentsFlag, withSegments } from '../segments-flag.ts';

function summaryOf(result: GpfaResult): string {
  const { events, burden, againstMarks } = result;
  const heading = `GPFA: ${events.length} proposed in ${formatDuration(totalSeconds(result.searched))} (${result.method} detector)`;
  const table = textTable([
    ...burdenFacts(burden, totalSeconds(result.searched)),
    ...typicalGpfa(events),
    ...signatureFacts(result),
    ...(againstMarks ? [['Against the marks', marksText(againstMarks)]] : []),
  ]);
  return `${heading}\n${table}`;
}

export default analysisCommand({
  analysis: gpfa,
  summary: 'Find generalised paroxysmal fast activity and its burden',
  configure(command) {
    command.option('--marks <table>', "a reader's GPFA: the rows so labelled, or else all rows");
    addSegmentsFlag(command);
  },
  input(options: SegmentsFlag & { marks?: string }, recording) {
    const marks = options.marks ? gpfaMarksIn(readEventTable(options.marks, recording)) : [];
    if (options.marks && marks.length === 0) throw new InputError(`${options.marks} holds no marks.`);
    return { ...withSegments(options, recording), marks };
  },
  events: ({ events }) => events,
  output(result) {
    const { method, events, burden, threshold, bands, signature, againstMarks, warnings } = result;
    warnings.forEach(warn);
    const json = {
      method,
      events,
      burden,
      searchedSeconds: totalSeconds(result.searched),
      burdenOverTime: burdenOverTime(events, result.searched),
      threshold,
      bands,
      ownBands: signature?.bands ?? null,
      electrode: signature?.electrode ?? null,
      againstMarks,
      warnings,
    };
    return { json, text: summaryOf(result) };
  },
});
