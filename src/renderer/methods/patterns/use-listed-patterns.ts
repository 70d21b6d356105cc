import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import markedSeizures from '../../../core/patterns/marked-seizures.analysis.ts';
import type { Pattern } from '../../../core/patterns/pattern.ts';
import {
  type ListedPattern,
  listedPatterns,
  unmeasuredSeizures,
  withMeasures,
} from '../../../shared/patterns/listing.ts';
import { inputFingerprint } from '../../../shared/study.ts';
import { compute } from '../../analysis/use-analysis.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';

/** What was found and what the reader has marked. A marked seizure is measured when it appears. */
export function useListedPatterns(found: readonly Pattern[] | undefined): ListedPattern[] {
  const { recording } = useCurrent();
  const { events } = useEvents();
  const listed = useMemo(() => listedPatterns(found ?? [], events), [found, events]);
  const marks = unmeasuredSeizures(listed).map(({ onset, duration }) => ({ onset, duration }));
  const { data } = useQuery({
    queryKey: [markedSeizures.name, recording.id, inputFingerprint(recording), marks],
    queryFn: () => compute(markedSeizures, { recordingId: recording.id, input: { marks } }),
    enabled: marks.length > 0,
    retry: false,
  });
  return useMemo(() => withMeasures(listed, data ?? []), [listed, data]);
}
