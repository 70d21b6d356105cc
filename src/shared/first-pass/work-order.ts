/** The orders of the work list. */
import type { ListedStudy, StudyStatus } from '../api/work-list.ts';
import { URGENT_KINDS } from '../findings/urgency.ts';
import { studyTitle } from '../study.ts';

const STATUS_ORDER: readonly StudyStatus[] = ['ready', 'new', 'reading', 'signed'];

export function recordedSeconds({ recordings }: ListedStudy): number {
  return recordings.reduce(
    (total, { parentId, durationSeconds }) => total + (parentId ? 0 : durationSeconds),
    0,
  );
}

export function lastRecorded({ recordings }: ListedStudy): string {
  return (
    recordings
      .map(({ startTime }) => startTime ?? '')
      .sort()
      .at(-1) ?? ''
  );
}

export function lastOpened({ recordings }: ListedStudy): ListedStudy['recordings'][number] | undefined {
  return recordings.reduce((last, other) => (other.openedAt > last.openedAt ? other : last), recordings[0]);
}

function urgency({ findings: [first] }: ListedStudy): number {
  return first ? URGENT_KINDS.indexOf(first.kind) : URGENT_KINDS.length;
}

/**
 * Unsigned studies with a possible seizure; then the unread, by what was proposed and the longest waiting first; then
 * those being read and the signed, the latest first.
 */
function priority(study: ListedStudy): number[] {
  const { status, findings, createdAt } = study;
  const hasSeizure =
    status !== 'signed' && findings.some(({ kind, proposed }) => kind === 'seizure' && proposed > 0);
  const isUnread = status === 'ready' || status === 'new';
  const rest = isUnread
    ? [urgency(study), Date.parse(createdAt)]
    : [0, -Date.parse(lastOpened(study)?.openedAt ?? createdAt)];
  return [Number(!hasSeizure), STATUS_ORDER.indexOf(status), ...rest];
}

const SORT_KEYS = {
  priority,
  status: (study) => [STATUS_ORDER.indexOf(study.status), ...priority(study)],
  patient: (study) => [studyTitle(study)],
  recording: ({ recordings }) => [recordings[0]?.name ?? ''],
  recorded: (study) => [lastRecorded(study)],
  length: (study) => [recordedSeconds(study)],
  reader: ({ reader }) => [Number(!reader), reader],
} satisfies Record<string, (study: ListedStudy) => (string | number)[]>;

export interface WorkOrder {
  by: keyof typeof SORT_KEYS;
  isReversed: boolean;
}

export const USUAL_ORDER: WorkOrder = { by: 'priority', isReversed: false };

export function inOrder(studies: readonly ListedStudy[], { by, isReversed }: WorkOrder): ListedStudy[] {
  let collator: Intl.Collator | undefined;
  const compare = (a: string | number, b: string | number): number =>
    typeof a === 'number'
      ? a - Number(b)
      : (collator ??= new Intl.Collator('en', { numeric: true })).compare(a, String(b));
  const compareKeys = (a: (string | number)[], b: (string | number)[]): number => {
    let order = 0;
    for (let place = 0; !order && place < a.length; place++) order = compare(a[place], b[place]);
    return order;
  };
  const sorted = studies
    .map((study) => ({ study, key: SORT_KEYS[by](study) as (string | number)[] }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ study }) => study);
  return isReversed ? sorted.reverse() : sorted;
}

/**
 * The first unread study in the list's order. With none left, the unsigned one of this reader's that has lain longest,
 * so that the key goes through them all. Another reader's is never taken.
 */
export function nextStudy(
  ordered: readonly ListedStudy[],
  reader: string,
  currentId?: string,
): ListedStudy | undefined {
  const open = ordered.filter(
    ({ id, status, recordings }) => id !== currentId && status !== 'signed' && recordings.length > 0,
  );
  return (
    open.find(({ status }) => status !== 'reading') ??
    open
      .filter((study) => !study.reader || study.reader === reader)
      .sort((a, b) => lastOpened(a)!.openedAt.localeCompare(lastOpened(b)!.openedAt))[0]
  );
}
