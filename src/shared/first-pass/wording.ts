import type { FirstPassNote, ListedFinding, ListedStudy } from '../api/work-list.ts';
import { formatNumber } from '../format.ts';

/** `possible left-sided seizures: 2`, `left temporal spikes: 12, and 34 proposed`, `generalised slowing: proposed`. */
export function listedFindingText({ kind, name, confirmed, proposed, isAccepted }: ListedFinding): string {
  if (kind === 'seizure' && confirmed === 0) return `possible ${name}: ${formatNumber(proposed)}`;
  if (confirmed + proposed === 0) return isAccepted ? name : `${name}: proposed`;
  const counts = [
    confirmed > 0 && formatNumber(confirmed),
    proposed > 0 && `${formatNumber(proposed)} proposed`,
  ];
  return `${name}: ${counts.filter(Boolean).join(', and ')}`;
}

/** The name of the note that a pass leaves when the file's unit is in doubt. */
export const UNIT_NOTE = 'unit';

const SEARCHES: Record<string, string> = { patterns: 'seizures', spikes: 'spikes' };
const SUBJECTS: Record<string, string> = {
  ...SEARCHES,
  gpfa: 'GPFA',
  alpha: 'alpha rhythm',
  sort: 'classes of spikes',
};

/** `Not analysed: GPFA, alpha rhythm`, for notes that each name an analysis. */
export function leftOutText(notes: readonly FirstPassNote[]): string {
  return `Not analysed: ${notes.map(({ name = '' }) => SUBJECTS[name] ?? name).join(', ')}`;
}

/** How the first pass stands, where the findings alone would mislead. */
export function firstPassText({ recordings, findings, areFindingsKnown }: ListedStudy): string {
  const passes = recordings.flatMap(({ firstPass }) => firstPass ?? []);
  const has = (state: string): boolean => passes.some((pass) => pass.state === state);
  if (has('waiting')) return 'Waiting for the first pass';
  if (!areFindingsKnown) return 'Findings not listed yet';
  if (has('away')) return 'No first pass: the file was out of reach';
  if (has('failed')) return 'The first pass failed';
  if (!has('done') || has('stopped')) return findings.length > 0 ? '' : 'No first pass';
  if (passes.some(({ notes }) => notes.some(({ name }) => name === UNIT_NOTE)))
    return 'Check the file’s unit';
  const unsearched = new Set(
    passes.flatMap(({ notes }) => notes.flatMap(({ name = '' }) => SEARCHES[name] ?? [])),
  );
  if (unsearched.size > 0) return `Not searched for ${[...unsearched].join(' or ')}`;
  return findings.length > 0 ? '' : 'Nothing proposed';
}
