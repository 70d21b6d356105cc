/** What an event's label says: the kind of finding, and the SCORE terms in it. */
import { LABELS } from '../../core/eeg/events.ts';
import { namesRun, namesSeizure, onlyMentions } from '../../core/eeg/finding-labels.ts';
import { isArtefactVerdict } from '../../core/eeg/reading.ts';
import { SCORE_TERMS, type Terms } from '../../core/eeg/score-terms.ts';
import { stateOf } from '../../core/eeg/states.ts';
import { isGpfaLabel } from '../../core/gpfa/labels.ts';
import { DUMMY_VOLUME } from '../../core/scanner/volumes/markers.ts';
import { namesDischarge, UNASSIGNED } from '../../core/spikes/labels.ts';
import { kindOfSet } from '../fmri/event-sets.ts';
import type { FindingKind } from './finding.ts';

const BOOKKEEPING: readonly string[] = [LABELS.volume, DUMMY_VOLUME, LABELS.heartbeat];
/** Sharp, but not epileptiform. */
const VARIANTS =
  /wicket|vertex|small sharp|benign|lambda|phantom|rectus|positive (occipital|spike|burst)|\b(ecg|ekg)\b/i;

const MENTIONS_SEIZURE = /seizure|\bsz\b/i;
/** Beside a state, as in “spikes in stage 2”. Slowing and spindles there are the state's own. */
const NAMES_EPILEPTIFORM = /seizure|\bsz\b|spike|discharge|sharp wave|gpfa/i;

/** Null for a state, an artefact or a scanner's marker that names nothing else. */
export function kindOfLabel(label: string): FindingKind | null {
  if (namesSeizure(label)) return 'seizure';
  if (isArtefactVerdict(label)) return MENTIONS_SEIZURE.test(label) ? 'mark' : null;
  if (BOOKKEEPING.includes(label) || (stateOf(label) && !NAMES_EPILEPTIFORM.test(label))) return null;
  if (onlyMentions(label)) return 'mark';
  if (isGpfaLabel(kindOfSet(label))) return 'gpfa';
  if (VARIANTS.test(label)) return 'mark';
  if (namesRun(label)) return 'run';
  if (/spindle/i.test(label)) return 'spindles';
  if (namesDischarge(label)) return 'discharges';
  return /slowing/i.test(label) ? 'slowing' : 'mark';
}

/** Of a file's own annotations, most are notes and triggers. These are the ones that a report should not pass over. */
export function isWorthQuoting(label: string): boolean {
  return namesDischarge(label) || /seizure|\bsz\b|gpfa|paroxysm/i.test(label);
}

/** A side that is the body's or a direction, and so no place in the EEG: a right arm jerks from the left hemisphere. */
const OTHER_SIDES =
  /\b(to|towards?) (the )?(left|right)\b|\b(left|right)( sided)? (arm|hand|leg|foot|limb|upper|lower|shoulder|finger|thumb|fac|mouth|eye|head|gaze|body|jerk|twitch|clon|tonic|dyston|vers|weak|numb|tingl|after|before|the\b)/g;

/** Whether a label puts its finding on that side, and not on the other too. */
function namesOnlySide(label: string, side: string): boolean {
  const sides = new Set(label.replace(OTHER_SIDES, '').match(/\b(left|right)\b/g));
  return sides.size === 1 && sides.has(side);
}

const LABELLED_FACETS = ['morphology', 'band', 'side', 'region'] as const;
/** Words that add nothing to the terms. */
const FILLERS = new RegExp(`\\b(${UNASSIGNED}|ieds?|discharges?|slowing|seizure)\\b|[:,]`, 'g');

/** The terms in a label, and the words that are left once they are taken out. */
export function readLabel(label: string): { terms: Terms; rest: string } {
  // A class's label starts with "spike:", whatever its shape.
  let rest = label
    .toLowerCase()
    .replace(/^spike: /, '')
    .replace('generalized', 'generalised');
  const lopsided = /, larger on the (left|right)/.exec(rest)?.[0] ?? '';
  rest = rest.replace(lopsided, '');
  const terms: Terms = {};
  for (const facet of LABELLED_FACETS) {
    for (const term of SCORE_TERMS[facet].toSorted((a, b) => b.length - a.length)) {
      const spelling = new RegExp(`(?<![\\w-])${term.replaceAll('-', '[- ]')}s?(?![\\w-])`);
      if (terms[facet] || !spelling.test(rest)) continue;
      if ((term === 'left' || term === 'right') && !namesOnlySide(rest, term)) continue;
      terms[facet] = term;
      rest = rest.replace(spelling, '');
    }
  }
  return { terms, rest: (rest + lopsided).replace(FILLERS, ' ').replace(/\s+/g, ' ').trim() };
}
