import { Ruler } from 'lucide-react';
import type { ReactElement } from 'react';
import { type DisplayFilters, filtersAt } from '../../../../core/review/display-filters.ts';
import { MAINS_HZ } from '../../../../core/dsp/filter-design.ts';
import type { Speed } from '../../../../shared/review/view-settings.ts';
import { useView } from '../../../eeg/use-view.ts';
import { useCurrent } from '../../../state/current.ts';
import { useKeys } from '../../../state/keys.ts';
import { IconButton } from '../../../ui/button.tsx';
import { Select } from '../../../ui/fields.tsx';
import { MontageMenu } from './montage-menu.tsx';
import { showRulerDialog } from './ruler-dialog.tsx';
import {
  HIGH_FILTERS_HZ,
  LOW_FILTERS_HZ,
  MM_PER_SECOND,
  SECONDS_PER_PAGE,
  stepped,
  UV_PER_MM,
} from '../../../eeg/steps.ts';

const SENSITIVITIES = UV_PER_MM.map((value) => ({ value, label: `${value} µV/mm` }));
const SPEEDS: Speed[] = [
  ...MM_PER_SECOND.map((mmPerSecond) => ({ mmPerSecond })),
  ...SECONDS_PER_PAGE.map((secondsPerPage) => ({ secondsPerPage })),
];
const speedText = (speed: Speed): string =>
  'mmPerSecond' in speed ? `${speed.mmPerSecond} mm/s` : `${speed.secondsPerPage} s/page`;
const SPEED_CHOICES = SPEEDS.map((speed, value) => ({ value, label: speedText(speed) }));

export function ViewControls(): ReactElement {
  const [{ uvPerMm, speed }, change] = useView();
  const stretched = (direction: 1 | -1): Speed =>
    'mmPerSecond' in speed
      ? { mmPerSecond: stepped(MM_PER_SECOND, speed.mmPerSecond, direction) }
      : { secondsPerPage: stepped(SECONDS_PER_PAGE, speed.secondsPerPage, direction > 0 ? -1 : 1) };
  useKeys('View', [
    {
      keys: ['ArrowUp', 'ArrowDown'],
      label: 'Larger and smaller traces',
      run: (key) => change({ uvPerMm: stepped(UV_PER_MM, uvPerMm, key === 'ArrowUp' ? -1 : 1) }),
    },
    {
      keys: ['Z', 'X'],
      label: 'Stretch and compress time',
      run: (key) => change({ speed: stretched(key === 'Z' ? 1 : -1) }),
    },
  ]);
  return (
    <>
      <MontageMenu />
      <Select
        label="Sensitivity"
        layout="bare"
        value={uvPerMm}
        choices={SENSITIVITIES}
        onChange={(value) => change({ uvPerMm: value })}
      />
      <Select
        label="Speed"
        layout="bare"
        value={SPEEDS.map(speedText).indexOf(speedText(speed))}
        choices={SPEED_CHOICES}
        onChange={(index) => change({ speed: SPEEDS[index] })}
      />
      <FilterSelect label="LFF" edge="lowHz" steps={LOW_FILTERS_HZ} />
      <FilterSelect label="HFF" edge="highHz" steps={HIGH_FILTERS_HZ} />
      <FilterSelect label="Notch" edge="notchHz" steps={MAINS_HZ} />
      <IconButton icon={Ruler} label="Calibrate the screen with a ruler" onClick={showRulerDialog} />
    </>
  );
}

/** Offers only what the sampling rate allows, and shows as off a filter that it does not. */
function FilterSelect({
  label,
  edge,
  steps,
}: {
  label: string;
  edge: keyof DisplayFilters;
  steps: readonly number[];
}): ReactElement {
  const { channels } = useCurrent().recording.header;
  const [{ filters }, change] = useView();
  const eeg = channels.filter(({ kind }) => kind === 'eeg');
  const rateHz = Math.max(...(eeg.length > 0 ? eeg : channels).map((channel) => channel.rateHz));
  const possible = steps.filter((hz) => filtersAt({ ...filters, [edge]: hz }, rateHz)[edge] !== null);
  return (
    <Select
      label={label}
      layout="inline"
      value={filtersAt(filters, rateHz)[edge]}
      choices={[{ value: null, label: 'Off' }, ...possible.map((value) => ({ value, label: `${value} Hz` }))]}
      onChange={(hz) => change({ filters: { ...filters, [edge]: hz } })}
    />
  );
}
