import { endOf } from '../../../core/eeg/events.ts';
import type { StagedSpan } from '../../../core/eeg/sleep-stages.ts';
import { type Frame, xAt } from '../../figures/page/geometry.ts';
import type { Palette } from '../../figures/palette.ts';
import type { Box, Pen } from '../../figures/pen.ts';

/** From the top down, as sleep laboratories draw them. */
const LEVELS: StagedSpan['stage'][] = ['W', 'REM', 'N1', 'N2', 'N3'];
/** Stretches this near in time are joined by a riser. */
const JOINED_SECONDS = 1;
const LABEL_SIZE = 9;

/** A step line that breaks where nothing is staged, with REM drawn thick. */
export function drawHypnogram(
  pen: Pen,
  frame: Frame,
  lane: Box,
  hypnogram: readonly StagedSpan[],
  palette: Palette,
): void {
  const pitch = lane.height / LEVELS.length;
  const yOf = (stage: StagedSpan['stage']): number => lane.top + (LEVELS.indexOf(stage) + 0.5) * pitch;
  pen.box(lane, palette.surfaceMuted);
  const points = hypnogram.flatMap((span, index) => {
    const [from, to, y] = [xAt(frame, span.onset), xAt(frame, endOf(span)), yOf(span.stage)];
    if (span.stage === 'REM')
      pen.box({ left: from, top: y - 2, width: to - from, height: 4 }, palette.accent);
    const isBroken = index > 0 && span.onset - endOf(hypnogram[index - 1]) > JOINED_SECONDS;
    return [...(isBroken ? [from, NaN] : []), from, y, to, y];
  });
  pen.line(points, { colour: palette.text });
  const style = { colour: palette.textMuted, size: LABEL_SIZE };
  pen.text('Sleep', 8, lane.top + lane.height / 2 + 4, { ...style, size: 10 });
  // In two columns, since the levels lie closer than a line of text is high.
  LEVELS.forEach((stage, level) =>
    pen.text(stage, lane.left + lane.width + (level % 2 === 0 ? 6 : 24), yOf(stage) + 3, style),
  );
}
