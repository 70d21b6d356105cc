import { Check, LayoutGrid, RotateCcw } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { totalSeconds } from '../../../core/eeg/events.ts';
import type { DischargeTally } from '../../../core/spikes/rates.ts';
import { countsAt, type SpikeResult } from '../../../core/spikes/search.ts';
import type { Detections } from '../../../shared/spikes/figures/detections.ts';
import { counted, formatDuration, formatNumber } from '../../../shared/format.ts';
import { unlistedMatches } from '../../../shared/proposals.ts';
import { METHOD_TITLES, placesOf, rateParts, THRESHOLD_RULES } from '../../../shared/spikes/wording.ts';
import { useEvents } from '../../state/events.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Card, type Stat, Stats } from '../../ui/layout.tsx';
import { showGallery } from '../../events/gallery.tsx';
import styles from './spikes.module.css';
import { ThresholdSlider } from './threshold-slider.tsx';
import type { SpikeSearch } from './use-search.ts';
import { useTally } from './use-tally.ts';

function statsOf({ search, threshold }: Detections, { perMinute, searched, within }: DischargeTally): Stat[] {
  const { marked, found, fresh } = countsAt(search, threshold);
  const inRuns = within.filter(Boolean).length;
  const [rate, unit] = perMinute === null ? ['–'] : rateParts(perMinute);
  const ofMarks = [
    { label: 'Marked', value: formatNumber(marked) },
    { label: 'Found again', value: formatNumber(found) },
  ];
  return [
    ...(marked > 0 ? ofMarks : []),
    { label: marked > 0 ? 'Others found' : 'Found', value: formatNumber(fresh) },
    ...(inRuns > 0
      ? [{ label: 'In seizures or runs', value: formatNumber(inRuns), note: 'not in the rate' }]
      : []),
    {
      label: 'Rate',
      value: rate,
      note:
        perMinute === null
          ? 'needs a minute of usable EEG'
          : `${unit}, in ${formatDuration(totalSeconds(searched))}`,
    },
    { label: 'Largest at', value: placesOf(search) ?? '–' },
  ];
}

export function SearchSummary(props: SpikeSearch & { found: Detections; result: SpikeResult }): ReactElement {
  const { found, result, undecided, setThreshold } = props;
  const { search, threshold, unit } = found;
  const { events, edit } = useEvents();
  const tally = useTally(found, result);
  const listed = useMemo(
    () => countsAt(search, threshold).fresh - unlistedMatches(search, threshold, events).length,
    [search, threshold, events],
  );
  const acceptAll = (): void =>
    void edit({
      description: `Accept ${counted(undecided.length, 'proposal')}`,
      update: undecided.map(({ id }) => ({ id, status: 'accepted' })),
    });
  const chosen = `${formatNumber(search.threshold)} ${unit}`;
  const isFromSaved = search.template && !search.matches.some(({ marked }) => marked);
  const caption = [
    `${METHOD_TITLES[result.method]}${isFromSaved ? ', from a saved template' : ''}.`,
    `Automatic threshold: ${chosen} (${THRESHOLD_RULES[search.thresholdRule]}).`,
    ...(listed > 0
      ? [`${formatNumber(listed)} of those found ${listed === 1 ? 'was' : 'were'} among the events already.`]
      : []),
  ];
  return (
    <Card caption={caption.join(' ')}>
      <div className={styles.summary}>
        <Stats stats={statsOf(found, tally)} />
        <div className={styles.controls}>
          <ThresholdSlider found={found} onChange={setThreshold} />
          <IconButton
            icon={RotateCcw}
            label={`Back to ${chosen}`}
            disabled={threshold === search.threshold}
            onClick={() => setThreshold(search.threshold)}
          />
          <Button
            icon={LayoutGrid}
            disabled={undecided.length === 0}
            onClick={() => showGallery(undecided.toSorted((a, b) => (b.score ?? 0) - (a.score ?? 0)))}
          >
            Review {undecided.length > 0 ? counted(undecided.length, 'proposal') : 'proposals'}
          </Button>
          <Button icon={Check} disabled={undecided.length === 0} onClick={acceptAll}>
            Accept all
          </Button>
        </div>
      </div>
    </Card>
  );
}
