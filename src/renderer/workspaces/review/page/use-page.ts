import { useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import type { Page, PageView } from '../../../../core/review/page.ts';
import { pagesApi } from '../../../../shared/api/pages.ts';
import { studiesApi } from '../../../../shared/api/studies.ts';
import { inputFingerprint } from '../../../../shared/study.ts';
import { call, useApi } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { PageCache } from './page-cache.ts';
import { turned } from '../paging.ts';

interface PageRequest {
  recordingId: string;
  /** Tells a corrected or relinked file, or one that has come back, from what it was. */
  version: string;
  view: PageView;
  span: Span;
}

/** About a frame, so that fetching ahead takes no time from showing this page. */
const FETCH_AHEAD_AFTER_MS = 12;

/** The page asked for, or the last one until it comes. The pages around it are fetched ahead; `next` lies the way that the reader is going. */
export function usePage(
  { onset, duration }: Span,
  { montage, filters }: PageView,
): { page?: Page; next?: Page; error?: Error } {
  const { recording } = useCurrent();
  const [cache] = useState(() => new PageCache((request: PageRequest) => call(pagesApi.read, request)));
  const isAway = useApi(studiesApi.fileState, { recordingId: recording.id }).data === 'missing';
  const [way, setWay] = useState<{ onset: number; direction: 1 | -1 }>({ onset, direction: 1 });
  if (way.onset !== onset)
    setWay({
      onset,
      direction: onset === turned({ onset: way.onset, duration }, -1, recording.header) ? -1 : 1,
    });
  const { direction } = way;
  const requests = useMemo(() => {
    const { id: recordingId, header, path } = recording;
    const next = turned({ onset, duration }, direction, header);
    const starts = [
      onset,
      next,
      turned({ onset: next, duration }, direction, header),
      turned({ onset, duration }, direction > 0 ? -1 : 1, header),
    ];
    const common = {
      recordingId,
      version: `${path} ${inputFingerprint(recording)} ${isAway}`,
      view: { montage, filters },
    };
    return duration > 0 ? starts.map((start) => ({ ...common, span: { onset: start, duration } })) : [];
  }, [recording, isAway, onset, duration, direction, montage, filters]);
  useEffect(() => {
    cache.want(requests.slice(0, 1));
    const timer = setTimeout(() => cache.want(requests), FETCH_AHEAD_AFTER_MS);
    return () => clearTimeout(timer);
  }, [cache, requests]);

  const answer = useSyncExternalStore(cache.subscribe, () => requests[0] && cache.get(requests[0]));
  const next = useSyncExternalStore(cache.subscribe, () => requests[1] && cache.get(requests[1]));
  const [last, setLast] = useState<Page>();
  if (answer instanceof Error) return { error: answer };
  if (answer && answer !== last) setLast(answer);
  return { page: answer ?? last, next: next instanceof Error ? undefined : next };
}
