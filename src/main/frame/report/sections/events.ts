import { sum } from '../../../../core/stats/descriptive.ts';
import { type Finding, FINDING_KINDS } from '../../../../shared/findings/finding.ts';
import type { LetterLine } from '../../../../shared/findings/letter.ts';
import { findingName } from '../../../../shared/findings/wording.ts';
import { capitalised, counted, formatNumber } from '../../../../shared/format.ts';
import { EVENT_STATUSES } from '../../../../shared/study.ts';
import { InputError } from '../../../../core/errors.ts';
import { type Block, note } from '../blocks.ts';
import { exampleBlocks } from '../examples.ts';
import type { RecordingSubject, ReportSection } from '../section.ts';

const MOST_ILLUSTRATED = { confirmed: 8, proposed: 3, measured: 1, rejected: 0 };
/** A file that numbers its annotations has as many labels as events. */
const MOST_LISTED = 40;

function countsTable(findings: readonly Finding[], lines: readonly LetterLine[]): Block {
  const counts = (some: readonly Finding[]): string[] =>
    EVENT_STATUSES.map((status) => formatNumber(sum(some.map((one) => one.counts![status]))));
  const nameOf = (finding: Finding): string => {
    const name = capitalised(findingName(finding, lines.find(({ id }) => id === finding.id)?.terms));
    const within = finding.counts!.withinRuns;
    return within ? `${name} (${formatNumber(within)} within seizures or runs)` : name;
  };
  const rest = findings.slice(MOST_LISTED);
  return {
    kind: 'table',
    columns: ['Finding', ...EVENT_STATUSES.map(capitalised)],
    rows: [
      ...findings.slice(0, MOST_LISTED).map((finding) => [nameOf(finding), ...counts([finding])]),
      ...(rest.length > 0 ? [[counted(rest.length, 'other label'), ...counts(rest)]] : []),
    ],
  };
}

/** Seizures, then what else is abnormal, the confirmed before the proposed, and the background last. */
function illustrated(lines: readonly LetterLine[]): LetterLine[] {
  const rank = ({ findings: [{ kind }], group, state }: LetterLine): number =>
    FINDING_KINDS[kind].isAbnormal && group !== 'background'
      ? 2 * Number(state === 'proposed') + Number(kind !== 'seizure')
      : 4;
  const ranked = lines.filter(({ findings }) => findings[0].example).sort((a, b) => rank(a) - rank(b));
  return ranked.filter(
    (line) => ranked.filter(({ state }) => state === line.state).indexOf(line) < MOST_ILLUSTRATED[line.state],
  );
}

/** The letter and the counts need no file, so they are still given when it is away. */
function examples(subject: RecordingSubject, lines: readonly LetterLine[]): Block[] {
  try {
    return illustrated(lines).flatMap((line) => exampleBlocks(subject, line.findings[0], line));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    subject.warn(`Findings are given without examples and fields. ${error.message}`);
    return [note('No example is given: the recording could not be read when this report was made.')];
  }
}

export default {
  title: 'Events',
  ofFindings(subject, findings, lines) {
    const withCounts = findings.filter(({ counts }) => counts);
    const rule = note(
      'A finding takes its place and rate from its marked and accepted events or, where it has none, from its proposals. Rates are over usable EEG outside seizures and runs.',
    );
    return {
      body: examples(subject, lines),
      appendix: withCounts.length > 0 ? [countsTable(withCounts, lines), rule] : [],
    };
  },
} satisfies ReportSection;
