import slowing, { type SlowingResult } from '../../../../core/slowing/slowing.analysis.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { formatDuration } from '../../../../shared/format.ts';
import { canMapSlowing, slowingMapFigure } from '../../../../shared/slowing/figures/maps.ts';
import { SLOWING_MAPS_CAPTION } from '../../../../shared/slowing/wording.ts';
import { type Block, note } from '../blocks.ts';
import { eachRun, type ReportSection, sectionAnalysis } from '../section.ts';

function mapBlocks(result: SlowingResult): Block[] {
  if (!canMapSlowing(result)) return [];
  const figures = (['share', 'size'] as const).map((measure) =>
    slowingMapFigure(result, measure, LIGHT, 190),
  );
  return [{ kind: 'figure', figures, caption: SLOWING_MAPS_CAPTION }];
}

export default {
  title: slowing.title,
  ofFindings({ runOf }, _, lines) {
    const result = runOf<SlowingResult>('slowing')?.result;
    if (!result) return {};
    const isInLetter = lines.some(
      ({ findings: [{ kind }] }) => kind === 'slowing' || kind === 'generalised slowing',
    );
    return { [isInLetter ? 'body' : 'appendix']: mapBlocks(result) };
  },
  runs: [
    eachRun<SlowingResult>(slowing, ({ measuredSeconds, warnings }) => ({
      appendix: [note(`Measured over ${formatDuration(measuredSeconds)}.`, ...warnings)],
    })),
  ],
  analyses: [sectionAnalysis(slowing, ({ events }) => ({ events }))],
} satisfies ReportSection;
