import { LABELS } from '../../core/eeg/events.ts';

import { namesDischarge } from '../../core/spikes/labels.ts';
import { DUMMY_VOLUME, isScannerLabel } from '../../core/scanner/volumes/markers.ts';
import { isConfirmed, type StudyEvent } from '../study.ts';

const isDetection = ({ origin }: StudyEvent): boolean => origin === 'analysis';

const SUBSETS: { ending: string; holds(event: StudyEvent): boolean }[] = [
  { ending: '', holds: isConfirmed },
  { ending: ', marked by eye', holds: (event) => isConfirmed(event) && !isDetection(event) },
  { ending: ', true positives', holds: (event) => isDetection(event) && isConfirmed(event) },
  { ending: ', false positives', holds: (event) => isDetection(event) && event.status === 'rejected' },
  { ending: ', unreviewed', holds: ({ status }) => status === 'proposed' },
  { ending: ', all detections', holds: isDetection },
];

const NOT_CONDITIONS: string[] = [LABELS.heartbeat, DUMMY_VOLUME];

const OTHER_FINDINGS = /gpfa|paroxysm|seizure/i;

/** A finding stays one though its label speaks of the scanner, as “spike during fMRI” does. */
function isCondition(label: string): boolean {
  return !NOT_CONDITIONS.includes(label) && (isFinding(label) || !isScannerLabel(label));
}

function isFinding(label: string): boolean {
  return namesDischarge(label) || OTHER_FINDINGS.test(label);
}

export interface NamedEvents {
  name: string;
  isSubset: boolean;
  isUsual: boolean;
  holds(event: StudyEvent): boolean;
}

/** Each label's confirmed events and, for a label that a detector has worked on, the ways to split it. */
export function eventSetsOf(events: readonly StudyEvent[]): NamedEvents[] {
  return [...Map.groupBy(events, ({ label }) => label)]
    .filter(([label]) => isCondition(label))
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .flatMap(([label, same]) =>
      SUBSETS.slice(0, same.some(isDetection) ? undefined : 1)
        .filter(({ holds }) => same.some(holds))
        .map(({ ending, holds }) => ({
          name: label + ending,
          isSubset: ending !== '',
          isUsual: ending === '' && isFinding(label),
          holds: (event: StudyEvent) => event.label === label && holds(event),
        })),
    );
}
