import { appliedParameters, type Cleaning } from '../../../../core/scanner/cleaning.ts';
import { cleanParameters } from '../../../../core/scanner/parameters.ts';
import { CLEAN_RUN } from '../../../../shared/scanner/api.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { lockedFigure, spectraFigure } from '../../../../shared/scanner/figures/charts.ts';
import { stagesFigure } from '../../../../shared/scanner/figures/stages.ts';
import { cleaningFacts } from '../../../../shared/scanner/wording.ts';
import type { Block } from '../blocks.ts';
import { eachRun, type ReportSection } from '../section.ts';

const HALF_WIDTH = 335;

function chartBlocks({ quality, isPulseRemoved }: Cleaning): Block[] {
  const hasLocked = isPulseRemoved && quality.locked.before.length > 0;
  const width = quality.spectra && hasLocked ? HALF_WIDTH : undefined;
  const charts = [
    quality.spectra && {
      figure: spectraFigure(quality.spectra, LIGHT, width),
      caption: 'The mean spectrum during scanning, before and after cleaning.',
    },
    hasLocked && {
      figure: lockedFigure(quality, LIGHT, width),
      caption: 'Each channel’s mean around the heartbeats, before and after the pulse artefact was removed.',
    },
  ].flatMap((chart) => chart || []);
  const caption = charts.map((chart) => chart.caption).join(' ');
  return charts.length > 0 ? [{ kind: 'figure', figures: charts.map(({ figure }) => figure), caption }] : [];
}

function blocksOf(cleaning: Cleaning, startTime: string | null): Block[] {
  const { quality, isPulseRemoved, warnings } = cleaning;
  return [
    { kind: 'facts', facts: cleaningFacts(cleaning, startTime) },
    ...(warnings.length > 0 ? [{ kind: 'text', isNote: true, text: warnings.join(' ') } as const] : []),
    {
      kind: 'figure',
      figures: [stagesFigure(quality, isPulseRemoved, LIGHT, undefined, startTime)],
      caption: 'The same EEG at each stage of cleaning.',
    },
    ...chartBlocks(cleaning),
  ];
}

export default {
  title: 'Scanner artefacts',
  runs: [
    eachRun<Cleaning>(
      { ...CLEAN_RUN, parameters: cleanParameters },
      (cleaning, { header }) => ({ appendix: blocksOf(cleaning, header.startTime) }),
      ({ result }) => appliedParameters(result),
    ),
  ],
} satisfies ReportSection;
