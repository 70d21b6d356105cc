import { type ThresholdedMap, thresholdMap } from '../../../../core/fmri/maps/clusters.ts';
import { highestPointMm } from '../../../../core/fmri/maps/compare.ts';
import {
  CONCORDANCE_CLASSES,
  concordanceOf,
  ZONE_MARGIN_MM,
} from '../../../../core/fmri/maps/concordance.ts';
import { mapsOf } from '../../../../core/fmri/maps/maps.ts';
import { placeAt, responsesAt } from '../../../../core/fmri/maps/response.ts';
import { fmriParameters } from '../../../../core/fmri/parameters.ts';
import { sum } from '../../../../core/stats/descriptive.ts';
import { largestMovement, responseFigure } from '../../../../shared/fmri/figures/charts.ts';
import { brainMiddleMm } from '../../../../shared/fmri/figures/layers.ts';
import { mapFigure } from '../../../../shared/fmri/figures/map-figures.ts';
import { headPlotFigure } from '../../../../shared/figures/head-plot.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { MODEL_RUN, type Reading, type StudyModel, zoneSpheres } from '../../../../shared/fmri/model.ts';
import {
  positionText,
  ruleText,
  sideOf,
  SIDES_ASSUMED,
  volumeText,
} from '../../../../shared/fmri/wording.ts';
import { counted, formatDuration, formatNumber, formatP } from '../../../../shared/format.ts';
import type { Block } from '../blocks.ts';
import type { ReportSection } from '../section.ts';

const MOST_CLUSTERS_LISTED = 5;

function acquisitionText({ runs }: StudyModel): string {
  const seconds = sum(runs.map(({ scans, trSeconds }) => scans * trSeconds));
  const motion = runs.flatMap((run) => run.motion ?? []);
  const { mm, degrees } = largestMovement(motion);
  const movement =
    motion.length > 0
      ? `The head moved by at most ${formatNumber(mm)} mm and ${formatNumber(degrees)}°.`
      : 'Head motion was not measured.';
  return `${counted(runs.length, 'BOLD run')}, ${counted(sum(runs.map(({ scans }) => scans)), 'volume')} in ${formatDuration(seconds)}. ${movement}`;
}

function findingText(map: ThresholdedMap, { zone, rulings }: Reading): string {
  const { condition, clusters, tested } = map;
  const events = sum(tested.map(({ spans }) => spans.flat().length));
  const found =
    clusters.length === 0 ? 'no cluster passes the threshold' : counted(clusters.length, 'cluster');
  const listed =
    clusters.length > MOST_CLUSTERS_LISTED
      ? `, of which the table gives the ${MOST_CLUSTERS_LISTED} highest`
      : '';
  const concordance = concordanceOf(map, zoneSpheres(zone), rulings);
  const verdict = concordance
    ? ` Class ${concordance.class}. ${CONCORDANCE_CLASSES[concordance.class]}.`
    : '';
  return `“${condition}” (${counted(events, 'event')}): ${found}${listed}.${verdict}`;
}

function clusterTable(maps: ThresholdedMap[], { zone, rulings }: Reading): Block[] {
  const middleMm = brainMiddleMm(maps[0].fit);
  const rows = maps.flatMap((map) => {
    const concordance = concordanceOf(map, zoneSpheres(zone), rulings);
    return map.clusters
      .slice(0, MOST_CLUSTERS_LISTED)
      .map(({ peakMm, change, peak, members, pFwe }, index) => [
        index === 0 ? map.condition : '',
        `${sideOf(peakMm, middleMm)} ${change}`,
        positionText(peakMm),
        formatNumber(peak),
        volumeText(map, members.length),
        formatP(pFwe),
        ...(concordance ? [concordance.clusters[index].inZone ? 'inside' : 'remote'] : []),
      ]);
  });
  const columns = [
    'Condition',
    'BOLD change',
    'Peak (mm)',
    'Peak F',
    'Size (cm³)',
    'p (FWE)',
    ...(zone.length > 0 ? ['Zone'] : []),
  ];
  return rows.length > 0 ? [{ kind: 'table', columns, rows }] : [];
}

function mapFigures({ backdrop, toT1, fields }: StudyModel, map: ThresholdedMap, reading: Reading): Block[] {
  const atMm = highestPointMm(map);
  const zone = zoneSpheres(reading.zone);
  const field = fields.find(({ condition }) => condition === map.condition);
  const head = field
    ? [headPlotFigure({ ...field, scale: 'voltage', unit: 'µV' }, LIGHT, { size: 170 })]
    : [];
  const outline = zone.length > 0 ? ' Where a slice crosses the irritative zone, its edge is green.' : '';
  return [
    {
      kind: 'figure',
      figures: [mapFigure({ backdrop, map, zone, atMm })],
      caption: `F map of “${map.condition}” through its global maximum, over the ${toT1 ? 'T1' : 'mean BOLD image'}. The patient's left is on the left.${outline}`,
    },
    {
      kind: 'figure',
      figures: [responseFigure(responsesAt(map, placeAt(map.fit, atMm)!), LIGHT), ...head],
      caption: `The fitted response to one “${map.condition}” event at the global maximum, with its 95% confidence band${field ? ', and the mean scalp field of the events' : ''}.`,
    },
  ];
}

function modelBlocks(model: StudyModel, reading: Reading, isOutdated: boolean): Block[] {
  const maps = mapsOf(model.fit)
    .filter(({ statistic }) => statistic === 'F')
    .map((map) => thresholdMap(map, reading.rule));
  const sentences = [
    ...(isOutdated ? ['The events or images were changed after the following maps were made.'] : []),
    ...maps.map((map) => findingText(map, reading)),
  ];
  return [
    ...sentences.map((text): Block => ({ kind: 'text', text })),
    ...clusterTable(maps, reading),
    ...maps
      .filter(({ clusters, tested }) => clusters.length > 0 && tested.length === 1)
      .flatMap((map) => mapFigures(model, map, reading)),
  ];
}

export default {
  title: 'EEG-fMRI',
  order: 80,
  parameters: fmriParameters,
  ofStudy({ runsNamed, fmri }) {
    if (!fmri) return [];
    const { reading, outdatedKeys } = fmri;
    const models = runsNamed<StudyModel>(MODEL_RUN);
    const zoneNote =
      reading.zone.length > 0
        ? ` The reader placed the irritative zone; a cluster is in it when its peak is within ${ZONE_MARGIN_MM} mm, unless the reader ruled otherwise.`
        : '';
    return [
      ...models.flatMap(({ key, result }, index): Block[] => {
        const text = acquisitionText(result) + (result.areSidesAssumed ? ` ${SIDES_ASSUMED}` : '');
        const isSaid = index > 0 && acquisitionText(models[index - 1].result) === text;
        return [
          ...(isSaid ? [] : [{ kind: 'text', text } as const]),
          ...modelBlocks(result, reading, outdatedKeys.includes(key)),
        ];
      }),
      {
        kind: 'text',
        isNote: true,
        text: `F test of the canonical response and its two derivatives, at ${ruleText(reading.rule)}. Cluster tests of one patient pass chance findings more often than their p suggests, so weigh each against the EEG. Positions are in the patient's own scanner space: x to the right, y ahead, z up.${zoneNote}`,
      },
    ];
  },
} satisfies ReportSection;
