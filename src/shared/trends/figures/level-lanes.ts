/** The lanes that show a level: aEEG, suppression, heart rate and artefact. */
import type { ArtefactMap } from '../../../core/eeg/artefact-map.ts';
import { clamp, quantileOfSorted } from '../../../core/stats/descriptive.ts';
import {
  aeegOver,
  artefactOver,
  type Extent,
  heartRateOver,
  suppressionOver,
} from '../../../core/trends/measures.ts';
import type { TimeSteps } from '../../../core/trends/pooling.ts';
import { SCALES, type Trends, UNMEASURED } from '../../../core/trends/trends.ts';
import type { Box } from '../../figures/pen.ts';
import { formatNumber, formatPercent } from '../../format.ts';
import { SIDE_NAMES } from '../wording.ts';
import { bars, type Lane, note, pixelSteps } from './lane.ts';

/** The monitors' paper is linear up to the knee and logarithmic above, with the two parts equally high up to 100 µV. */
const AEEG_KNEE_UV = 10;
/** An adult's seizure goes well past the 100 µV of a newborn's chart. */
const AEEG_TOP_UV = 300;
/** The first two are the limits by which an aEEG's margins are classed. */
const AEEG_LINES_UV = [5, 10, 100];

function aeegHeight(uv: number): number {
  const unscaled = (value: number): number =>
    value <= AEEG_KNEE_UV ? value / AEEG_KNEE_UV : 1 + Math.log10(value / AEEG_KNEE_UV);
  return unscaled(uv) / unscaled(AEEG_TOP_UV);
}

function yOf(lane: Box, share: number): number {
  return lane.top + lane.height * (1 - clamp(share, 0, 1));
}

function inWords(values: Float32Array, text: (value: number) => string): string | undefined {
  return Number.isNaN(values[0]) ? undefined : text(values[0]);
}

/** Of one side, or of both drawn over each other. */
export function aeegLane(sides: Trends['sides']): Lane {
  const only = sides.length === 1 && sides[0].side !== 'midline' ? sides[0].side : undefined;
  const margins = (side: Trends['sides'][number], step: TimeSteps): string => {
    const { lowerUv, upperUv } = aeegOver(side, step);
    return `${side.aeegLead} ${formatNumber(lowerUv[0], 0)} to ${formatNumber(upperUv[0], 0)} µV`;
  };
  return {
    kind: 'aeeg',
    name: only ? `aEEG ${SIDE_NAMES[only][0]}` : 'aEEG',
    label: only ? `${SIDE_NAMES[only]} aEEG` : 'aEEG',
    colourIn: only && ((palette) => palette[only]),
    weight: 3,
    draw(pen, frame, palette) {
      for (const uv of AEEG_LINES_UV) {
        const top = Math.floor(yOf(frame, aeegHeight(uv)));
        pen.box({ ...frame, top, height: 1 }, palette.border);
      }
      for (const side of sides) {
        const { lowerUv, upperUv } = aeegOver(side, pixelSteps(frame));
        for (const bar of bars(frame, upperUv.map(aeegHeight), lowerUv.map(aeegHeight)))
          pen.box(bar, palette[side.side], sides.length > 1 ? 0.55 : 0.9);
      }
    },
    legend(pen, frame, { textMuted }) {
      note(pen, frame, 0.92, '100 µV', textMuted);
      note(pen, frame, frame.height < 30 ? 0.2 : 0.38, '10', textMuted);
    },
    textAt: (step) => sides.map((side) => margins(side, step)).join(', '),
  };
}

export function suppressionLane(trends: Trends): Lane {
  return {
    kind: 'suppression',
    name: 'Suppression',
    label: 'Suppression',
    weight: 1.4,
    draw: (pen, frame, { textMuted }) =>
      pen.boxes(bars(frame, suppressionOver(trends, pixelSteps(frame))), textMuted),
    legend: (pen, frame, { textMuted }) => note(pen, frame, 1, '100%', textMuted),
    textAt: (step) => inWords(suppressionOver(trends, step), (share) => `${formatPercent(share)} suppressed`),
  };
}

/** None where no beat was found. */
export function heartRateLanes(trends: Trends): Lane[] {
  const sorted = trends.heartRate.filter((byte) => byte !== UNMEASURED).sort();
  if (sorted.length === 0) return [];
  const [slowest, fastest] = [0.0002, 0.9998].map(
    (share) => SCALES.beatsAMinute.values[Math.round(quantileOfSorted(sorted, share))],
  );
  const low = Math.max(0, 10 * Math.floor(slowest / 10 - 0.5));
  const high = Math.max(low + 40, 10 * Math.ceil(fastest / 10 + 0.5));
  const lane: Lane = {
    kind: 'heartRate',
    name: 'Heart rate',
    label: 'Heart rate',
    weight: 2,
    draw(pen, frame, { auxiliary }) {
      const rates = heartRateOver(trends, pixelSteps(frame));
      const points = [...rates].flatMap((rate, step) => [
        frame.left + ((step + 0.5) * frame.width) / rates.length,
        yOf(frame, (rate - low) / (high - low)),
      ]);
      pen.line(points, { colour: auxiliary });
    },
    legend(pen, frame, { textMuted }) {
      note(pen, frame, 1, `${high}/min`, textMuted);
      note(pen, frame, 0, String(low), textMuted);
    },
    textAt: (step) => inWords(heartRateOver(trends, step), (rate) => `${Math.round(rate)} a minute`),
  };
  return [lane];
}

/** It is full where half of the channels hold artefact, which is where the EEG stops being usable. */
export function artefactLane(map: ArtefactMap | undefined, extent: Extent): Lane {
  return {
    kind: 'artefact',
    name: 'Artefact',
    label: 'Share of channels with artefact',
    weight: 1.5,
    draw(pen, frame, { borderStrong }) {
      if (!map) return;
      const heights = artefactOver(map, extent, pixelSteps(frame)).map((share) =>
        2 * share * frame.height < 0.5 ? 0 : 2 * share,
      );
      pen.boxes(bars(frame, heights), borderStrong);
    },
    legend: (pen, frame, { textMuted }) => note(pen, frame, 1, '50%', textMuted),
    textAt: (step) =>
      map && inWords(artefactOver(map, extent, step), (share) => `${formatPercent(share)} of channels`),
  };
}
