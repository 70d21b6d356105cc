import slowing, { type SlowingResult } from '../../../../core/slowing/slowing.analysis.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { canMapSlowing, slowingMapFigure } from '../../../../shared/slowing/figures/maps.ts';
import { SLOWING_MAPS_CAPTION, slowingFacts } from '../../../../shared/slowing/wording.ts';
import type { Block } from '../blocks.ts';
import { type ReportSection, sectionAnalysis } from '../section.ts';

function blocksOf(result: SlowingResult): Block[] {
  const blocks: Block[] = [
    { kind: 'facts', facts: slowingFacts(result) },
    ...result.warnings.map((text): Block => ({ kind: 'text', isNote: true, text })),
  ];
  if (!canMapSlowing(result)) return blocks;
  const figures = (['share', 'size'] as const).map((measure) =>
    slowingMapFigure(result, measure, LIGHT, 190),
  );
  return [...blocks, { kind: 'figure', figures, caption: SLOWING_MAPS_CAPTION }];
}

export default {
  title: slowing.title,
  order: 12,
  ofRecording: ({ runsOf }) => runsOf(slowing).flatMap(({ result }) => blocksOf(result)),
  analyses: [sectionAnalysis(slowing, ({ events }) => ({ events }))],
} satisfies ReportSection;
