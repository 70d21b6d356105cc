import type { ReactElement } from 'react';
import type { Cleaning } from '../../../core/scanner/cleaning.ts';
import type { Harmonic } from '../../../core/scanner/quality.ts';
import { channelSizesFigure, lockedFigure, spectraFigure } from '../../../shared/scanner/figures/charts.ts';
import { stagesFigure } from '../../../shared/scanner/figures/stages.ts';
import { formatNumber } from '../../../shared/format.ts';
import * as wording from '../../../shared/scanner/wording.ts';
import { clockText } from '../../../shared/time.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { showMoment } from '../../state/place.ts';
import { useTimeLine } from '../../state/time.ts';
import { Button } from '../../ui/button.tsx';
import { Badge, Card, Facts, type Stat, Stats, Warnings } from '../../ui/layout.tsx';
import { type Column, Table } from '../../ui/table.tsx';
import styles from './scanner.module.css';

const HARMONIC_COLUMNS: Column<Harmonic>[] = [
  { title: 'Frequency (Hz)', numeric: true, cell: ({ hz }) => hz.toFixed(1) },
  { title: 'Before (dB)', numeric: true, cell: ({ beforeDb }) => formatNumber(beforeDb, 0) },
  { title: 'After (dB)', numeric: true, cell: ({ afterDb }) => formatNumber(afterDb, 0) },
  {
    title: 'Result',
    cell: ({ afterDb }) =>
      afterDb > wording.TOLERATED_HARMONIC_DB ? <Badge tone="warning">Residual</Badge> : 'Removed',
  },
];

function statsOf(cleaning: Cleaning): Stat[] {
  const { beforeUv, afterUv } = wording.typicalSizes(cleaning);
  const { beats, runs, movements } = cleaning;
  return [
    {
      label: 'Volumes',
      value: formatNumber(wording.volumeCount(cleaning)),
      note: runs[0] && `at TR ${formatNumber(runs[0].trSeconds, 3)} s`,
    },
    {
      label: 'Heartbeats',
      value: formatNumber(beats.times.length),
      note:
        beats.times.length > 0
          ? `at ${formatNumber(wording.beatsPerMinute(cleaning), 0)} a minute`
          : undefined,
    },
    {
      label: 'Median channel, 1–45 Hz',
      value: `${formatNumber(afterUv, 0)} µV`,
      note: `from ${formatNumber(beforeUv, 0)} µV`,
    },
    { label: 'Head movements', value: formatNumber(movements.length) },
  ];
}

/** Before and after: traces, spectra, slice harmonics and the heartbeat-locked mean. */
export function QualityView({ cleaning, close }: { cleaning: Cleaning; close(): void }): ReactElement {
  const { startTime } = useTimeLine();
  const { quality, isPulseRemoved, movements, warnings } = cleaning;
  const { spectra, harmonics } = quality;
  const show = (seconds: number): void => {
    close();
    showMoment(seconds);
  };
  return (
    <div className={`page-grid ${styles.grid}`}>
      <Stats stats={statsOf(cleaning)} />
      <Warnings warnings={warnings} />
      <FigureCard
        title="The same EEG at each stage"
        draw={(palette, width) => stagesFigure(quality, isPulseRemoved, palette, width, startTime)}
        actions={
          <Button variant="quiet" onClick={() => show(quality.excerpt.onset + quality.excerpt.duration / 2)}>
            Show in Review
          </Button>
        }
      />
      {spectra && (
        <FigureCard
          title="Spectrum during scanning"
          span={harmonics.length > 0 ? 8 : 12}
          caption="The mean over channels."
          draw={(palette, width) => spectraFigure(spectra, palette, width)}
        />
      )}
      {harmonics.length > 0 && (
        <Card
          title="Slice harmonics"
          span={4}
          caption={`Height above the spectrum around each. More than ${wording.TOLERATED_HARMONIC_DB} dB is called a residual.`}
        >
          <Table label="Slice harmonics" columns={HARMONIC_COLUMNS} rows={harmonics} maxHeight={220} />
        </Card>
      )}
      {quality.locked.before.length > 0 && (
        <FigureCard
          title="Mean around the heartbeats"
          span={6}
          caption="One line a channel. A flat mean does not show what differs from beat to beat, so look at the traces too."
          draw={(palette, width) => lockedFigure(quality, palette, width)}
        />
      )}
      {quality.channels.length > 1 && (
        <FigureCard
          title="Size of each channel"
          span={6}
          caption="A channel that stays far above its neighbours may have a loose lead."
          draw={(palette, width) => channelSizesFigure(quality, palette, width)}
        />
      )}
      <Card title="What was done">
        <Facts facts={wording.cleaningFacts(cleaning, startTime)} />
        <div className="row wrap">
          {movements.map((seconds) => (
            <Button key={seconds} onClick={() => show(seconds)}>
              Movement at {clockText(startTime, seconds)}
            </Button>
          ))}
        </div>
      </Card>
    </div>
  );
}
