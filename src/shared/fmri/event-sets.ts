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

export interface NamedEvents {
  name: string;
  isUsual: boolean;
  holds(event: StudyEvent): boolean;
}

/** Each label's confirmed events and, for a label that a detector has worked on, the ways to split it. */
export function eventSetsOf(events: readonly StudyEvent[]): NamedEvents[] {
  return [...Map.groupBy(events, ({ label }) => label)]
    .filter(([label]) => !NOT_CONDITIONS.includes(label) && !isScannerLabel(label))
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .flatMap(([label, same]) =>
      SUBSETS.slice(0, same.some(isDetection) ? undefined : 1)
        .filter(({ holds }) => same.some(holds))
        .map(({ ending, holds }) => ({
          name: label + ending,
          isUsual: ending === '' && (namesDischarge(label) || OTHER_FINDINGS.test(label)),
          holds: (event: StudyEvent) => event.label === label && holds(event),
        })),
    );
}
