import { highestPointMm } from '../../../../core/fmri/maps/compare.ts';
import { placeAt, responsesAt } from '../../../../core/fmri/maps/response.ts';
import { fmriParameters } from '../../../../core/fmri/parameters.ts';
import { sum } from '../../../../core/stats/descriptive.ts';
import { largestMovement, responseFigure } from '../../../../shared/fmri/figures/charts.ts';
import { mapFigure, namingFigure } from '../../../../shared/fmri/figures/map-figures.ts';
import { headPlotFigure } from '../../../../shared/figures/head-plot.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import {
  type ComparedFindings,
  comparisonsOf,
  leadingMap,
  readModels,
  type StudyFinding,
} from '../../../../shared/fmri/findings.ts';
import { currentModel, type FmriReading, MODEL_RUN, type StudyModel } from '../../../../shared/fmri/model.ts';
import {
  clusterPText,
  findingText,
  namingText,
  orientationText,
  OUTDATED_MAPS,
  positionText,
  ruleText,
  SIDES_ASSUMED,
  siteText,
  stepsSentences,
  unmappedSentences,
  volumeText,
  ZONE_RULE,
} from '../../../../shared/fmri/wording.ts';
import { capitalised, counted, formatDuration, formatNumber } from '../../../../shared/format.ts';
import type { Block } from '../blocks.ts';
import type { ReportSection } from '../section.ts';

const MOST_CLUSTERS_LISTED = 5;

const paragraph = (text: string): Block => ({ kind: 'text', text });

function acquisitionText(model: StudyModel): string {
  const { runs } = model;
  const seconds = sum(runs.map(({ scans, trSeconds }) => scans * trSeconds));
  const motion = runs.flatMap((run) => run.motion ?? []);
  const { mm, degrees } = largestMovement(motion);
  return [
    `${counted(runs.length, 'BOLD run')}, ${counted(sum(runs.map(({ scans }) => scans)), 'volume')} in ${formatDuration(seconds)}.`,
    motion.length > 0
      ? `The head moved by at most ${formatNumber(mm)} mm and ${formatNumber(degrees)}°.`
      : 'Head motion was not measured.',
    ...stepsSentences(model),
    ...(model.areSidesAssumed ? [SIDES_ASSUMED] : []),
  ].join(' ');
}

function clusterTable(findings: StudyFinding[]): Block[] {
  const hasZone = findings.some((finding) => finding.class);
  const hasMni = findings[0].model.brain.atlas !== null;
  const rows = findings.flatMap((finding) => {
    const map = leadingMap(finding);
    return map.clusters.slice(0, MOST_CLUSTERS_LISTED).map((cluster, index) => {
      const match = map.concordance?.clusters[index];
      return [
        index === 0 ? map.condition : '',
        capitalised(siteText(cluster)),
        cluster.change,
        positionText(cluster.mniMm ?? cluster.peakMm),
        `${map.statistic[0]} ${formatNumber(cluster.peak)}`,
        volumeText(map, cluster.members.length),
        clusterPText(cluster),
        ...(hasZone ? [match ? (match.inZone ? 'inside' : 'remote') : ''] : []),
      ];
    });
  });
  const position = hasMni ? 'MNI (mm)' : 'Scanner (mm)';
  const columns = [
    'Events',
    'Where',
    'BOLD',
    position,
    'Peak',
    'Size (cm³)',
    'p',
    ...(hasZone ? ['Zone'] : []),
  ];
  return rows.length > 0 ? [{ kind: 'table', columns, rows }] : [];
}

function findingFigures(finding: StudyFinding, { isRadiological }: FmriReading): Block[] {
  const { model, condition } = finding;
  const map = leadingMap(finding);
  if (map.clusters.length === 0) return [];
  const atMm = highestPointMm(map);
  const field = model.fields.find((each) => each.condition === condition);
  const head = field
    ? [headPlotFigure({ ...field, scale: 'voltage', unit: 'µV' }, LIGHT, { size: 170 })]
    : [];
  const outline = map.zone.length > 0 ? ' Where a slice crosses the irritative zone, its edge is green.' : '';
  return [
    {
      kind: 'figure',
      figures: [mapFigure({ model, map, atMm, isRadiological })],
      caption: `${map.statistic[0]} map of “${condition}” through its global maximum, over the ${model.toT1 ? 'T1' : 'mean BOLD image'}. Increases are warm and decreases cool. ${orientationText(isRadiological)}${outline}`,
    },
    {
      kind: 'figure',
      figures: [responseFigure(responsesAt(map, placeAt(map.fit, atMm)!), LIGHT), ...head],
      caption: `The fitted response to one “${condition}” event at the global maximum, with its 95% confidence band${field ? ', and the mean scalp field of the events' : ''}.`,
    },
  ];
}

function comparisonBlocks(comparisons: ComparedFindings[]): Block[] {
  if (comparisons.length === 0) return [];
  const setText = ({ condition, events, class: zoneClass }: StudyFinding): string =>
    `${condition} (${counted(events, 'event')}${zoneClass ? `, class ${zoneClass}` : ''})`;
  return [
    paragraph('How far the F maps of different sets of events agree:'),
    {
      kind: 'table',
      columns: [
        'Events',
        'Against',
        'Correlation',
        'After thresholding',
        'Overlap (Dice)',
        'Between peaks (mm)',
      ],
      rows: comparisons.map(
        ({ first, second, correlation, thresholdedCorrelation, dice, peakDistanceMm }) => [
          setText(first),
          setText(second),
          ...[correlation, thresholdedCorrelation, dice].map((value) => formatNumber(value, 2)),
          formatNumber(peakDistanceMm, 0),
        ],
      ),
    },
  ];
}

function methodText(findings: StudyFinding[]): string {
  const sentences = findings.flatMap((finding) => [
    `F test of the canonical response and its two derivatives, at ${ruleText(finding.f.rule)}.`,
    ...(finding.f.rule.clusterRule === 'calibrated'
      ? []
      : ['That rule passes chance clusters more often than its p suggests, so weigh each against the EEG.']),
    `The table gives at most the ${MOST_CLUSTERS_LISTED} highest clusters in the brain; x runs to the right, y ahead and z up.`,
    namingText(finding.model.brain),
    ...(finding.class
      ? [
          `The class is that of the increases and decreases (T) together, after Pedreira et al. 2014. ${ZONE_RULE} The reader can overrule that.`,
        ]
      : []),
  ]);
  return [...new Set(sentences)].join(' ');
}

export default {
  title: 'EEG-fMRI',
  order: 80,
  parameters: fmriParameters,
  ofStudy({ runsNamed, fmri }) {
    if (!fmri) return [];
    const { reading, outdatedKeys } = fmri;
    const models = runsNamed<StudyModel>(MODEL_RUN).map(({ key, result }) => ({
      key,
      model: currentModel(result),
    }));
    const findings = readModels(models, reading);
    const acquisitions = models.map(({ model }) => acquisitionText(model));
    const labelled = models.findLast(({ model }) => model.brain.parcels)?.model;
    return [
      ...models.flatMap(({ key, model }, index): Block[] => {
        const own = findings.filter(({ modelKey }) => modelKey === key);
        const sentences = [
          ...(acquisitions[index] === acquisitions[index - 1] ? [] : [acquisitions[index]]),
          ...(outdatedKeys.includes(key) ? [OUTDATED_MAPS] : []),
          ...own.map((finding) => findingText(finding, model)),
          ...unmappedSentences(model),
        ];
        return [
          ...sentences.map(paragraph),
          ...clusterTable(own),
          ...own.flatMap((finding) => findingFigures(finding, reading)),
        ];
      }),
      ...comparisonBlocks(comparisonsOf(findings, reading)),
      { kind: 'text', isNote: true, text: methodText(findings) },
      ...(labelled
        ? [
            {
              kind: 'figure',
              figures: [namingFigure(labelled, reading.isRadiological)],
              caption: 'The labels that name the clusters, by lobe. They should follow the grey matter.',
            } as const,
          ]
        : []),
    ];
  },
} satisfies ReportSection;
