import { useSuspenseQueries } from '@tanstack/react-query';
import type { Span } from '../../../core/eeg/events.ts';
import { settingsApi } from '../../../shared/api/session.ts';
import type { ReportDraft } from '../../../shared/report.ts';
import { percentRead, READ_SETTING } from '../../../shared/review/read-pages.ts';
import { queryOf } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';

/** A sentence for each recording of the report that has pages which no one has seen. */
export function useUnreadDoubts({ omitted }: ReportDraft): string[] {
  const reported = useCurrent().study.recordings.filter(
    ({ id, parentId }) => !parentId && !omitted.includes(id),
  );
  const stored = useSuspenseQueries({
    // Not the window's own copy of the settings, which dates from when the recording was opened.
    queries: reported.map(({ id }) => ({
      ...queryOf(settingsApi.all, { owner: id }),
      queryKey: ['read pages', id],
      gcTime: 0,
    })),
  });
  return reported.flatMap(({ name, header }, index) => {
    const percent = percentRead(header.segments, (stored[index].data[READ_SETTING] ?? []) as Span[]);
    const what = reported.length > 1 ? `“${name}”` : 'the EEG';
    return percent < 100 ? `${percent}% of ${what} has been on the screen in Review.` : [];
  });
}
