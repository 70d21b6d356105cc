import { sessionApi } from '../../../shared/api/session.ts';
import { type ListedStudy, workListApi } from '../../../shared/api/work-list.ts';
import { inOrder, lastOpened, nextStudy } from '../../../shared/first-pass/work-order.ts';
import { showFound } from '../../methods/first-pass/show-found.ts';
import { call } from '../../state/api.ts';
import { selectRecording, usePlace } from '../../state/place.ts';
import { windowReader } from '../../state/reader.ts';
import { notify } from '../../ui/toast.tsx';
import { useOrder } from './order.ts';

/** Opens it in Review. The first time, what the first pass proposes comes up in front. */
export async function openStudy(study: ListedStudy, recordingId = lastOpened(study)?.id): Promise<void> {
  if (!recordingId) return;
  await selectRecording(recordingId, 'review');
  if (study.status === 'ready' && study.findings.some(({ proposed }) => proposed > 0)) await showFound();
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
