import { burstImage } from '../../../../core/bursts/burst-image.ts';
import bursts, { type BurstsResult } from '../../../../core/bursts/bursts.analysis.ts';
import { minuteRate } from '../../../../core/eeg/score-terms.ts';
import { CATEGORY_KEY, commonestCategories } from '../../../../shared/bursts/wording.ts';
import { burstImageFigure } from '../../../../shared/bursts/figures/burst-image.ts';
import { centroidsFigure } from '../../../../shared/bursts/figures/centroids.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { counted, formatDuration, formatNumber } from '../../../../shared/format.ts';
import { type Block, note } from '../blocks.ts';
import { eachRun, type RecordingSubject, type ReportSection, sectionAnalysis } from '../section.ts';

const CLUSTERS_ILLUSTRATED = 2;

function countText({ events, electrode, analysedSeconds }: BurstsResult): string {
  const where = electrode === 'all' ? 'over all electrodes' : `at ${electrode}`;
  const perMinute = minuteRate(events.length, analysedSeconds);
  const rate = perMinute === null ? '' : ` (${formatNumber(perMinute)} a minute)`;
  return `${counted(events.length, 'burst')} ${where} in ${formatDuration(analysedSeconds)} free of artefact${rate}.`;
}

function blocksOf(result: BurstsResult, { file }: RecordingSubject): Block[] {
  const { events, clusters, warnings } = result;
  const caution = (...sentences: string[]): Block =>
    note(
      'A burst is any moment of high power, normal or not, and none has been reviewed.',
      ...sentences,
      ...warnings,
    );
  if (events.length === 0) return [{ kind: 'text', text: countText(result) }, caution()];
  const examples = clusters.slice(0, CLUSTERS_ILLUSTRATED).map(({ typical }) => events[typical]);
  const named = examples.map(({ cluster, category }) => `cluster ${cluster} (${category})`).join(' and of ');
  const categories = events.every(({ category }) => category === events[0].category)
    ? `The only category was ${events[0].category}.`
    : `The commonest categories were ${commonestCategories(result)}.`;
  return [
    {
      kind: 'text',
      text: `${countText(result)} ${categories}`,
    },
    caution(CATEGORY_KEY),
    {
      kind: 'figure',
      figures: [centroidsFigure(clusters, result.featureKeys, LIGHT)],
      caption: `The centroid of each cluster of bursts. In order, they hold ${clusters.map(({ count }) => count).join(', ')}.`,
    },
    {
      kind: 'figure',
      figures: examples.map((burst) =>
        burstImageFigure(burstImage(file(), result.preparation, burst), result.threshold, LIGHT),
      ),
      caption: `The most typical burst of ${named}. The white line encloses what is above the threshold.`,
    },
  ];
}

export default {
  title: 'Time-frequency bursts',
  runs: [
    eachRun<BurstsResult>(
      bursts,
      (result, subject) => ({ appendix: blocksOf(result, subject) }),
      ({ parameters, result }) => ({
        ...parameters,
        electrode: result.electrode,
        threshold: formatNumber(result.threshold),
        clusters: result.clusters.length,
      }),
    ),
  ],
  analyses: [sectionAnalysis(bursts, ({ events }) => ({ events }))],
} satisfies ReportSection;
