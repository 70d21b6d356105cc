import { highestPointMm } from '../../../../core/fmri/maps/compare.ts';
import { CONCORDANCE_CLASSES } from '../../../../core/fmri/maps/concordance.ts';
import { placeAt, responsesAt } from '../../../../core/fmri/maps/response.ts';
import { type FmriParameters, fmriParameters } from '../../../../core/fmri/parameters.ts';
import { FMRI_VERSION } from '../../../../core/fmri/result.ts';
import { parametersAsApplied, stepsTaken } from '../../../../core/fmri/steps.ts';
import { sum } from '../../../../core/stats/descriptive.ts';
import { setTitle } from '../../../../shared/fmri/event-sets.ts';
import { largestMovement, responseFigure } from '../../../../shared/fmri/figures/charts.ts';
import { mapFigure, namingFigure } from '../../../../shared/fmri/figures/map-figures.ts';
import { headPlotFigure } from '../../../../shared/figures/head-plot.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import type { FindingOutline } from '../../../../shared/findings/finding.ts';
import {
  type ComparedFindings,
  comparisonsOf,
  leadingMap,
  oneForEachKind,
  readModels,
  type StudyFinding,
} from '../../../../shared/fmri/findings.ts';
import { currentModel, type FmriReading, MODEL_RUN, type StudyModel } from '../../../../shared/fmri/model.ts';
import {
  clusterPText,
  eventsText,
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
import { type Block, note, paragraph } from '../blocks.ts';
import type { ReportedRun } from '../content.ts';
import type { ReportSection, RunReport, SectionParts } from '../section.ts';

const MOST_CLUSTERS_LISTED = 5;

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
        index === 0 ? setTitle(map.condition) : '',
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
      caption: `${map.statistic[0]} map of “${setTitle(condition)}” through its global maximum, over the ${model.toT1 ? 'T1' : 'mean BOLD image'}. Increases are warm and decreases cool. ${orientationText(isRadiological)}${outline}`,
    },
    {
      kind: 'figure',
      figures: [responseFigure(responsesAt(map, placeAt(map.fit, atMm)!), LIGHT), ...head],
      caption: `The fitted response to one “${setTitle(condition)}” event at the global maximum, with its 95% confidence band${field ? ', and the mean scalp field of the events' : ''}.`,
    },
  ];
}

function comparisonBlocks(comparisons: ComparedFindings[]): Block[] {
  if (comparisons.length === 0) return [];
  const setText = ({ condition, events, class: zoneClass }: StudyFinding): string =>
    `${setTitle(condition)} (${counted(events, 'event')}${zoneClass ? `, class ${zoneClass}` : ''})`;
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

/** In the letter: where the main response lies, without its statistics. */
function letterFinding(finding: StudyFinding, isOutdated: boolean): FindingOutline {
  const { condition, events, model } = finding;
  const { clusters } = leadingMap(finding);
  const [main] = clusters;
  const isConfirmed = condition === finding.f.kind || /, (marked by eye|accepted)$/.test(condition);
  return {
    id: `bold: ${condition}`,
    kind: 'bold',
    state: 'measured',
    label: `BOLD response to “${setTitle(condition)}” (${eventsText(condition, events, model.leftOut)})`,
    facts: main
      ? [
          `the strongest is ${main.change === 'increase' ? 'an' : 'a'} ${main.change}, ${siteText(main)}${clusters.length > 1 ? `, with ${counted(clusters.length - 1, 'weaker response')} elsewhere` : ''}`,
        ]
      : ['none was found, which does not rule out a focus'],
    remarks: [
      !isConfirmed && 'Not all of these events were marked or accepted by the reader.',
      main &&
        finding.class &&
        finding.class !== 'Null' &&
        `${CONCORDANCE_CLASSES[finding.class].split(':')[0]} with the irritative zone, which was ${finding.f.zone.every(({ source }) => source) ? 'taken from the source of the scalp EEG' : 'placed'} ${finding.f.zone.some(({ isAfterMap = true }) => isAfterMap) ? 'after' : 'before'} the map was seen.`,
      main && model.areSidesAssumed && 'The side is assumed: the images do not record it.',
      isOutdated && 'Events or images have changed since this map was made.',
    ].flatMap((remark) => remark || []),
  };
}

function write(runs: ReportedRun<StudyModel>[]): SectionParts {
  const reading = runs[0].choices as FmriReading;
  const models = runs.map(({ key, result, isOutdated }) => ({
    key,
    isOutdated,
    model: currentModel(result),
  }));
  const findings = readModels(models, reading);
  const leading = oneForEachKind(findings);
  const figures = new Map(findings.map((finding) => [finding, findingFigures(finding, reading)]));
  const acquisitions = models.map(({ model }) => acquisitionText(model));
  const labelled = models.findLast(({ model }) => model.brain.parcels)?.model;
  const appendix = [
    ...models.flatMap(({ key, model, isOutdated }, index): Block[] => {
      const own = findings.filter(({ modelKey }) => modelKey === key);
      const sentences = [
        ...(acquisitions[index] === acquisitions[index - 1] ? [] : [acquisitions[index]]),
        ...(isOutdated ? [OUTDATED_MAPS] : []),
        ...own.map((finding) => findingText(finding, model)),
        ...unmappedSentences(model),
      ];
      return [
        ...sentences.map(paragraph),
        ...clusterTable(own),
        ...own.flatMap((finding) => figures.get(finding)!.slice(Number(leading.includes(finding)))),
      ];
    }),
    ...comparisonBlocks(comparisonsOf(findings, reading)),
    note(methodText(findings)),
  ];
  if (labelled) {
    const caption = 'The labels that name the clusters, by lobe. They should follow the grey matter.';
    appendix.push({ kind: 'figure', figures: [namingFigure(labelled, reading.isRadiological)], caption });
  }
  return {
    findings: leading.map((finding) =>
      letterFinding(
        finding,
        models.some(({ key, isOutdated }) => key === finding.modelKey && isOutdated),
      ),
    ),
    body: leading.flatMap((finding) =>
      figures
        .get(finding)!
        .slice(0, 1)
        .map((map) => ({ ...map, shows: { id: `bold: ${finding.condition}`, recordingId: null } })),
    ),
    appendix,
  };
}

const maps: RunReport<StudyModel> = {
  kind: { name: MODEL_RUN, version: FMRI_VERSION, parameters: fmriParameters },
  write,
  applied: ({ parameters, result }) =>
    parametersAsApplied(parameters as FmriParameters, stepsTaken(currentModel(result))),
};

export default { title: 'EEG-fMRI', runs: [maps] } satisfies ReportSection;
