/** The group figures of Omidvarnia 2020, for cohorts of GPFA and of spikes. */
import type { ResultOfCohort } from '../../../core/cohorts/cohort.ts';
import { DETECTION_MEASURES, measuresIn, PROFILE_LEVELS } from '../../../core/cohorts/detections.ts';
import type { MapAgreement } from '../../../core/cohorts/method.ts';
import { chart } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import { heatMap } from '../../figures/heat-map.ts';
import type { Palette } from '../../figures/palette.ts';
import { counted } from '../../format.ts';
import { signatureFigure } from '../../gpfa/figures/signature.ts';
import { groupBoxes, type Panel } from './panel.ts';

type Result = ResultOfCohort<'gpfa' | 'spikes'>;

const DETECTED_TITLES: Record<MapAgreement['detected'], string> = {
  all: 'All found',
  false: 'Found with no mark near',
};

/** Taller figures would not fit a page. */
const TALLEST = 620;

export function detectionPanels(result: Result): Panel[] {
  const keys = measuresIn(result);
  return [
    {
      title: result.analysis === 'gpfa' ? 'Rates and burden' : 'Rates',
      caption: 'Each dot is a subject.',
      draw: groupBoxes(
        result,
        keys.map((key) => [DETECTION_MEASURES[key], (subject) => subject[key]]),
      ),
    },
    ...result.spectrograms.map(({ group, subjects, rows }): Panel => ({
      title: `Mean spectrogram: ${group}`,
      caption: `The mean of ${counted(subjects, 'subject')}, each at their own largest electrode, around their marks or else the proposed events.`,
      span: 6,
      draw: (palette, width) =>
        signatureFigure({ rows: rows.map((row) => Float32Array.from(row)), bands: null }, palette, width),
    })),
    ...profilePanels(result),
    ...mapPanels(result),
  ];
}

function profilePanels({ subjects, analysis, parameters }: Result): Panel[] {
  const marked = subjects.filter(({ profiles }) => profiles.length > 0);
  const scale =
    analysis === 'spikes'
      ? '% of the best match'
      : parameters.method === 'envelope'
        ? 'percentile'
        : 'score, %';
  const half = 50 * PROFILE_LEVELS[0];
  return (marked[0]?.profiles ?? []).map(({ rule }, index) => ({
    title: `Marks found ${rule}`,
    caption:
      "Each row is one patient's detection profile: the share of their marks that is found at each threshold.",
    span: 6,
    draw: (palette, width) =>
      heatMap(
        {
          rows: marked.map(({ profiles }) => profiles[index].shares.map((share) => 100 * share)),
          x: { title: `Threshold (${scale})`, from: half, to: 100 - half },
          y: { labels: marked.map(({ name }) => name) },
          scale: { title: 'Marks found (%)', low: 0, high: 100 },
          width,
          height: Math.min(TALLEST, Math.max(150, 60 + 16 * marked.length)),
        },
        palette,
      ),
  }));
}

function mapPanels({ subjects }: Result): Panel[] {
  const mapped = subjects.filter(({ maps }) => maps?.length);
  if (mapped.length === 0) return [];
  return (['correlation', 'thresholdedCorrelation'] as const).map((kind) => ({
    title: `Marked against detected maps, ${kind === 'correlation' ? 'unthresholded' : 'thresholded'}`,
    caption: `The correlation of each patient's F maps.${kind === 'correlation' ? '' : ' There is no bar where a map has no cluster.'}`,
    span: 6,
    draw: (palette, width) => mapBars(mapped, kind, palette, width),
  }));
}

function mapBars(
  subjects: Result['subjects'],
  kind: 'correlation' | 'thresholdedCorrelation',
  palette: Palette,
  width = 520,
): Figure {
  const sets = (['all', 'false'] as const).filter((set) =>
    subjects.some(({ maps }) => maps!.some(({ detected }) => detected === set)),
  );
  return chart(width, Math.min(TALLEST, 90 + 26 * subjects.length), {
    legend: {},
    grid: { left: 110, top: 30 },
    xAxis: {
      type: 'value',
      min: ({ min }) => Math.min(0, Math.floor(10 * min) / 10),
      max: 1,
      name: 'Correlation',
    },
    yAxis: {
      type: 'category',
      inverse: true,
      data: subjects.map(({ name }) => name),
      axisLabel: { width: 96, overflow: 'truncate' },
    },
    series: sets.map((set, index) => ({
      type: 'bar',
      name: DETECTED_TITLES[set],
      color: palette.series[index],
      barGap: 0,
      data: subjects.map(({ maps, member }) => ({
        value: maps!.find(({ detected }) => detected === set)?.[kind] ?? '-',
        member,
      })),
    })),
  });
}
