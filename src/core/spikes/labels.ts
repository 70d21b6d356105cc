import { LABELS } from '../eeg/events.ts';

export const UNASSIGNED = 'unassigned';

/** Whether a label names an epileptiform discharge, as `spike`, `Sharp wave` and `left temporal IED` do. */
export function namesDischarge(label: string): boolean {
  return /spike|sharp|discharge|\b(ieds?|spk|sw)\b/i.test(label);
}

/** A class's label among a study's other events. */
export function classLabel(className: string): string {
  return `${LABELS.spike}: ${className}`;
}

/** A label as the reader is shown it: a class by its name alone, and any other label as it is. */
export function classNameOf(label: string): string {
  return label.startsWith(classLabel('')) ? label.slice(classLabel('').length) : label;
}
