import { reportApi } from '../../../shared/api/report.ts';
import { sessionApi } from '../../../shared/api/session.ts';
import { type ListedStudy, workListApi } from '../../../shared/api/work-list.ts';
import { undecidedByTimeline } from '../../../shared/first-pass/cards.ts';
import { inOrder, lastOpened, nextStudy } from '../../../shared/first-pass/work-order.ts';
import { showFound } from '../../methods/first-pass/show-found.ts';
import { call } from '../../state/api.ts';
import { selectRecording, usePlace } from '../../state/place.ts';
import { windowReader } from '../../state/reader.ts';
import { notify } from '../../ui/toast.tsx';
import { useOrder } from './order.ts';

/** An unread study opens at its most urgent proposal, and any other where it was left. */
async function openingRecording(study: ListedStudy): Promise<string | undefined> {
  if (study.status !== 'ready' || study.recordings.length < 2) return lastOpened(study)?.id;
  const [urgent] = undecidedByTimeline(await call(reportApi.findings, { studyId: study.id })).keys();
  return urgent ?? lastOpened(study)?.id;
}

/** Opens it in Review. The first time, what the first pass proposes comes up in front. */
export async function openStudy(study: ListedStudy, chosenId?: string): Promise<void> {
  const recordingId = chosenId ?? (await openingRecording(study));
  if (!recordingId) return;
  const open = (): Promise<void> => selectRecording(recordingId, 'review');
  // Slowing is proposed without events.
  const hasProposals = study.findings.some(({ confirmed, proposed }) => proposed > 0 || confirmed === 0);
  await (study.status === 'ready' && hasProposals ? showFound(open) : open());
}

export async function openNextStudy(): Promise<void> {
  const studies = await call(workListApi.list, undefined);
  const { recordingId, workspace } = usePlace.getState();
  const current = studies.find(({ recordings }) => recordings.some(({ id }) => id === recordingId));
  const reader = windowReader()?.trim() || (await call(sessionApi.info, undefined)).account;
  const ordered = inOrder(studies, useOrder.getState());
  const next = nextStudy(ordered, reader, workspace === 'studies' ? undefined : current?.id);
  if (next) await openStudy(next);
  else notify('No other study is waiting for you.');
}
