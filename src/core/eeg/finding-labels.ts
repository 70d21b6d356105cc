/** Whether free text, such as a technologist's note, names a seizure or a run. */
import { stateOf } from './states.ts';

/** A denial, a question, an ending, a likeness or a test names a finding without being one. */
const ONLY_MENTIONS =
  /\?|\b(no|not|non|without|free|possible|query|end|ends|ended|offset|stop|stops|over|post|postictal|test|button|alarm|detect\w*|psychogenic|dissociative|functional|pnes|pseudo ?-?seizures?|pre ?-?seizure|anti ?-?seizure|medication|history|like|absence of)\b/i;
/** The same words where they describe a finding: its type, its place, or what came with it. */
const DESCRIPTIONS =
  /\bnon[- ](motor|convulsive)\b|\bover (the )?(left|right|both)\b|\bpost\.?[- ](?=temp|quad|hv|hyperv|phot)|\b(no|not|without) (clinical|motor|respon|aware)(?!.*(seizure|sz|ictal))/gi;
const RUN = /\b(bi|[lg])(pd|rda)s?\b|\b(pleds?|[fto]irda)\b|periodic(?! (limb|leg|breath))|rhythmic delta/i;
const SEIZURE = /seizure|\b(sz|absence)\b|(?<!(inter|pre|peri)[- ])\bictal\b/i;
/** The label that each wave of a run gets when they are listed. */
const PART_OF_RUN = /^(discharge|wave) in /;

export function onlyMentions(label: string): boolean {
  return PART_OF_RUN.test(label) || ONLY_MENTIONS.test(label.replace(DESCRIPTIONS, ''));
}

export function namesRun(label: string): boolean {
  return RUN.test(label) && !onlyMentions(label);
}

/** `Sz 2` and `focal non-motor seizure` do; `seizure?` and `seizure or artefact` do not. */
export function namesSeizure(label: string): boolean {
  return SEIZURE.test(label) && !RUN.test(label) && !onlyMentions(label) && stateOf(label) !== 'artefact';
}
