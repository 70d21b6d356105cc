import type { EegEvent } from '../../../core/eeg/events.ts';

/** The annotations that no event of `read` stands for. Since it was read, one may have got another label or length. */
export function unreadAnnotations(annotations: readonly EegEvent[], read: readonly EegEvent[]): EegEvent[] {
  const unclaimed = Map.groupBy(read, ({ onset }) => onset);
  const claim = (annotation: EegEvent, by: 'label' | 'duration'): boolean => {
    const atOnset = unclaimed.get(annotation.onset) ?? [];
    const place = atOnset.findIndex((event) => event[by] === annotation[by]);
    if (place >= 0) atOnset.splice(place, 1);
    return place >= 0;
  };
  return annotations.filter((one) => !claim(one, 'label')).filter((one) => !claim(one, 'duration'));
}
