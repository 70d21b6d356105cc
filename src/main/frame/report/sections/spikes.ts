import { countsAt, type Search, type SpikeResult } from '../../../../core/spikes/search.ts';
import { classNameOf, namesDischarge } from '../../../../core/spikes/labels.ts';
import sort, { type SortResult } from '../../../../core/spikes/sort.analysis.ts';
import spikes from '../../../../core/spikes/spikes.analysis.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import { scoresFigure } from '../../../../shared/spikes/figures/detections.ts';
import { METHOD_TITLES, scoreUnitOf } from '../../../../shared/spikes/wording.ts';
import { type Block, note, paragraph } from '../blocks.ts';
import { eachRun, type RecordingSubject, type ReportSection, sectionAnalysis } from '../section.ts';

const MOST_ILLUSTRATED = 6;

/** What the search did. What became of its events, and where they lie, is for the findings to say. */
function searchText(search: Search, result: SpikeResult): string {
  const { marked, found } = countsAt(search, search.threshold);
  const threshold = `a threshold of ${formatNumber(search.threshold)} ${scoreUnitOf(result)}`;
  if (!search.template) return `Sharp transients were searched for without marks, at ${threshold}.`;
  const source = marked > 0 ? counted(marked, 'mark') : 'a saved template';
  const recall =
    marked > 0 ? `, which ${marked === 1 && found === 1 ? 'the mark' : `${found} of the marks`} reached` : '';
  return `“${classNameOf(search.label)}” was searched for from ${source} (${METHOD_TITLES[result.method].toLowerCase()}), at ${threshold}${recall}.`;
}

function searchBlocks(result: SpikeResult, { header }: RecordingSubject): Block[] {
  const fruitful = result.searches.filter((search) => countsAt(search, search.threshold).fresh > 0);
  return [
    ...result.searches.map((search) =>
      paragraph(searchText(search, result) + (fruitful.includes(search) ? '' : ' Nothing was proposed.')),
    ),
    ...result.warnings.map((text) => note(text)),
    ...fruitful.slice(0, MOST_ILLUSTRATED).map((search): Block => ({
      kind: 'figure',
      figures: [
        scoresFigure({ search, threshold: search.threshold, unit: scoreUnitOf(result) }, header, LIGHT, 680),
      ],
      caption: `The scores of the search for “${classNameOf(search.label)}”. The dashed line is its threshold.`,
    })),
  ];
}

export default {
  title: 'Spike search and sorting',
  runs: [
    eachRun<SpikeResult>(
      spikes,
      (result, subject) => ({ appendix: searchBlocks(result, subject) }),
      // A filter is used only where there are marks or a template.
      ({ parameters, result: { method } }) => ({
        ...parameters,
        method: method === 'candidates' ? undefined : method,
      }),
    ),
    eachRun<SortResult>(
      sort,
      ({ warnings }) => ({ appendix: warnings.map((text) => note(text)) }),
      ({ parameters, result: { channels, minClassSize, temperature } }) => ({
        ...parameters,
        channels,
        minClassSize,
        temperature,
      }),
    ),
  ],
  analyses: [
    sectionAnalysis(spikes, ({ marks }) => ({ marks: marks.filter(({ label }) => namesDischarge(label)) })),
  ],
} satisfies ReportSection;
