/** A finding in words, the same in the letter, the work list and the terminal. */
import type { Terms } from '../../core/eeg/score-terms.ts';
import { classLabel, UNASSIGNED } from '../../core/spikes/labels.ts';
import { capitalised } from '../format.ts';
import { PATTERN_NAMES } from '../patterns/wording.ts';
import { confirmedCount, type Finding, type FindingState } from './finding.ts';
import { readLabel } from './labels.ts';

const LONGEST_LABEL = 80;
/** What sorting adds to tell its classes apart. */
const CLASS_ENDING = /^(at \S+ ?)?(larger on the \w+ ?)?((low|medium|high) amplitude ?)?\d*$/;

function quoted(label: string): string {
  return `“${label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL).replace(/\S*$/, '')}…` : label}”`;
}

/** `left temporal`, `right-sided`, `generalised`. */
export function placeText({ side = '', region = '' }: Terms): string {
  if (!region) return side === 'left' || side === 'right' ? `${side}-sided` : side;
  return side === 'generalised' ? `generalised, ${region}-predominant` : `${side} ${region}`.trim();
}

/** A label of the reader's own that the terms do not exhaust is quoted, so that nothing they meant is lost. */
function nounOf(finding: Finding, terms: Terms): string {
  const { kind, label } = finding;
  const { rest } = readLabel(label);
  const count = confirmedCount(finding) || finding.counts?.proposed;
  const plural = (noun: string): string => (count === 1 ? noun : `${noun}s`);
  const own = rest ? ` (${quoted(label)})` : '';
  switch (kind) {
    case 'discharges': {
      const shape = terms.morphology?.replace(/-wave$/, '-wave discharge') || 'discharge';
      const ending = rest.replace(/^at \S+ ?/, '').replace(/\d+$/, 'type $&');
      if (label === classLabel(UNASSIGNED)) return `${plural(shape)} outside the classes`;
      return plural(shape) + (CLASS_ENDING.test(rest) ? ending && ` (${ending})` : own);
    }
    case 'seizure':
      return plural('seizure') + own;
    case 'slowing':
    case 'generalised slowing':
      return `${terms.band ?? ''} slowing${own}`.trim();
    case 'run':
      return (
        PATTERN_NAMES[label]?.replace(placeText(terms) ? /^(lateral|general)ised / : '', '') ??
        (label === 'spike-and-wave' ? label : quoted(label))
      );
    case 'gpfa':
      return 'generalised paroxysmal fast activity (GPFA)';
    case 'spindles':
      return plural('sleep spindle');
    case 'mark':
      return quoted(label);
    default:
      return label;
  }
}

/** `left temporal sharp waves`. `terms` are the reader's, where they have chosen any. */
export function findingName(finding: Finding, terms: Terms = finding.terms): string {
  return `${placeText(terms)} ${nounOf(finding, terms)}`.trim();
}

/** One or two short sentences. Whatever is only proposed says so first. */
export function findingSentence(
  finding: Finding,
  terms: Terms = finding.terms,
  state: FindingState = finding.state,
): string {
  const name = findingName(finding, terms);
  const often = terms.incidence || terms.prevalence;
  // Proposals that wait may yet raise it.
  const isLowerBound =
    state === 'confirmed' &&
    finding.counts?.proposed &&
    often === (finding.terms.incidence ?? finding.terms.prevalence);
  const details = [
    often && (isLowerBound && often !== 'abundant' && often !== 'continuous' ? `at least ${often}` : often),
    ...finding.facts,
    terms.symmetry,
    terms.reactivity,
    terms.modulator,
    terms.manifestation,
    terms.response,
  ]
    .filter(Boolean)
    .join(', ');
  const possible = finding.kind === 'seizure' || finding.kind === 'discharges' ? 'possible ' : '';
  const main =
    state === 'proposed'
      ? `Only proposed: ${possible}${name}${details && `; ${details}`}.`
      : name && `${capitalised(name)}${details && `: ${details}`}.`;
  return [main, ...finding.remarks].filter(Boolean).join(' ');
}
