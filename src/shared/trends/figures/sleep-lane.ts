import { endOf, touches } from '../../../core/eeg/events.ts';
import type { StagedSpan } from '../../../core/eeg/sleep-stages.ts';
import type { Box } from '../../figures/pen.ts';
import { across } from './event-lanes.ts';
import { type Lane, NOTE_SIZE } from './lane.ts';

/** From the top down, as sleep laboratories draw them. */
const LEVELS: StagedSpan['stage'][] = ['W', 'REM', 'N1', 'N2', 'N3'];
/** Stretches this near in time are joined by a riser. */
const JOINED_SECONDS = 1;

function yOf(lane: Box, stage: StagedSpan['stage']): number {
  return lane.top + ((LEVELS.indexOf(stage) + 0.5) * lane.height) / LEVELS.length;
}

/** A step line that breaks where nothing is staged, with REM drawn thick. None when no stage is marked. */
export function sleepLanes(hypnogram: readonly StagedSpan[]): Lane[] {
  const lane: Lane = {
    kind: 'sleep',
    name: 'Sleep',
    label: 'Hypnogram',
    weight: 4,
    draw(pen, frame, palette) {
      const shown = hypnogram.filter((span) => touches(span, frame));
      const points = shown.flatMap((span, index) => {
        const { left, width } = across(frame, span, 0);
        const y = yOf(frame, span.stage);
        if (span.stage === 'REM') pen.box({ left, top: y - 2, width, height: 4 }, palette.accent);
        const isBroken = index > 0 && span.onset - endOf(shown[index - 1]) > JOINED_SECONDS;
        return [...(isBroken ? [left, NaN] : []), left, y, left + width, y];
      });
      pen.line(points, { colour: palette.text });
    },
    // In two columns, since the levels lie closer than a line of text is high.
    legend: (pen, frame, { textMuted }) =>
      LEVELS.forEach((stage, level) =>
        pen.text(stage, frame.left + frame.width + (level % 2 === 0 ? 4 : 20), yOf(frame, stage) + 3, {
          colour: textMuted,
          size: NOTE_SIZE,
        }),
      ),
    textAt: (step) => hypnogram.find((span) => touches(span, step))?.stage,
  };
  return hypnogram.length > 0 ? [lane] : [];
}
