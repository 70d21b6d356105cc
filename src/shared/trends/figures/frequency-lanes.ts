/** The lanes that show frequency upward: spectrograms, rhythmicity and asymmetry. */
import { argMax, quantileOfSorted } from '../../../core/stats/descriptive.ts';
import { asymmetryIndex, asymmetryOver, powerOver, rhythmicityOver } from '../../../core/trends/measures.ts';
import { SCALES, STEP_HZ, type Trends, UNMEASURED } from '../../../core/trends/trends.ts';
import { colourAt, cssColourAt } from '../../figures/palette.ts';
import { formatNumber, formatPercent } from '../../format.ts';
import { SIDE_NAMES } from '../wording.ts';
import { drawCells, type Lane, nameFrequencies, note, pixelSteps, type Rgba } from './lane.ts';

/** It and any ten more share no factor with the number of bins, so that a sample of the cells meets every bin. */
const SAMPLE_STRIDE = 7;
const MOST_SAMPLED = 20_000;
const BAR_SHADES = 16;
/** Half of the EEG between seizures in the Siena recordings stays below the first, and nine tenths below 0.26. */
const RHYTHMIC_SHARES = { faint: 0.11, full: 0.45 };
/** Three times the power on one side is the full colour. */
const FULL_ASYMMETRY = 0.5;

function tinted(colour: string, opacity: number): Rgba {
  return [...colourAt([colour, colour], 0), 255 * opacity];
}

/** One range for the whole recording, so that a colour means the same at any zoom. */
function decibelRange({ sides }: Trends): [low: number, high: number] {
  const sample: number[] = [];
  for (const { power } of sides) {
    const stride = SAMPLE_STRIDE + 10 * Math.floor(power.length / MOST_SAMPLED / 10);
    for (let at = 0; at < power.length; at += stride) if (power[at] !== UNMEASURED) sample.push(power[at]);
  }
  const sorted = Uint8Array.from(sample).sort();
  const [low, high] = [0.05, 0.995].map(
    (share) => 10 * Math.log10(SCALES.power.values[Math.round(quantileOfSorted(sorted, share))]) || 0,
  );
  return [Math.floor(low), Math.max(Math.floor(low) + 20, Math.ceil(high))];
}

export function spectrogramLanes(trends: Trends): Lane[] {
  const [low, high] = decibelRange(trends);
  return trends.sides.map((side) => ({
    kind: 'spectrogram',
    name: SIDE_NAMES[side.side],
    label: `${SIDE_NAMES[side.side]} spectrogram`,
    colourIn: (palette) => palette[side.side],
    weight: 3,
    draw: (pen, frame, { sequential }) =>
      drawCells(pen, frame, {
        values: powerOver(trends, side, pixelSteps(frame)),
        range: [low, high],
        isInDecibels: true,
        colourAt: (share) => [...colourAt(sequential, share), 255],
      }),
    legend(pen, frame, palette) {
      nameFrequencies(pen, frame, palette);
      const bar = { left: frame.left + frame.width + 4, top: frame.top, width: 5 };
      for (let shade = 0; shade < BAR_SHADES; shade++) {
        const height = frame.height * (1 - shade / BAR_SHADES);
        pen.box({ ...bar, height }, cssColourAt(palette.sequential, shade / (BAR_SHADES - 1)));
      }
      note(pen, frame, 1, `${formatNumber(high)} dB`, palette.textMuted, 8);
      note(pen, frame, 0, formatNumber(low), palette.textMuted, 8);
    },
  }));
}

/** A peak is three bins wide. None lies in a step's first or last bin, so none spreads into the next step. */
function widened(cells: Float32Array): Float32Array {
  const wide = cells.slice();
  for (let at = 1; at < cells.length - 1; at++) wide[at] = Math.max(cells[at - 1], cells[at], cells[at + 1]);
  return wide;
}

export function rhythmicityLanes({ sides }: Trends): Lane[] {
  const { faint, full } = RHYTHMIC_SHARES;
  return sides.map((side) => ({
    kind: 'rhythmicity',
    name: side.side === 'midline' ? 'Rhythm' : `Rhythm ${SIDE_NAMES[side.side][0]}`,
    label: `${SIDE_NAMES[side.side]} rhythmicity`,
    colourIn: (palette) => palette[side.side],
    weight: 2.4,
    draw: (pen, frame, palette) =>
      drawCells(pen, frame, {
        values: widened(rhythmicityOver(side, pixelSteps(frame))),
        range: [faint, full],
        colourAt: (share) => tinted(palette[side.side], share),
        keepsPeaks: true,
      }),
    legend: nameFrequencies,
    textAt(step) {
      const shares = rhythmicityOver(side, step);
      const bin = argMax(shares);
      if (shares[bin] <= faint) return undefined;
      return `${(bin + 1) * STEP_HZ} Hz, ${formatPercent(shares[bin])} of the power`;
    },
  }));
}

export function asymmetryLane(trends: Trends): Lane {
  return {
    kind: 'asymmetry',
    name: 'Asymmetry',
    label: 'Asymmetry',
    weight: 2.4,
    draw: (pen, frame, { left, right }) =>
      drawCells(pen, frame, {
        values: asymmetryOver(trends, pixelSteps(frame)),
        range: [-FULL_ASYMMETRY, FULL_ASYMMETRY],
        // Squared, so that the small differences of any EEG stay pale.
        colourAt: (share) => tinted(share < 0.5 ? left : right, (2 * share - 1) ** 2),
      }),
    legend(pen, frame, palette) {
      nameFrequencies(pen, frame, palette);
      note(pen, frame, 0.9, 'L more', palette.left);
      note(pen, frame, 0.1, 'R more', palette.right);
    },
    textAt(step) {
      const [index] = asymmetryIndex(asymmetryOver(trends, step));
      if (Number.isNaN(index)) return undefined;
      return `${formatPercent(Math.abs(index))} toward the ${index < 0 ? 'left' : 'right'}`;
    },
  };
}
