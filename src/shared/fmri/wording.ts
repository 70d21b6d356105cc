import type { BrainAnatomy, SidedLobe, Site } from '../../core/anatomy/anatomy.ts';
import type { Cluster, ThresholdedMap } from '../../core/fmri/maps/clusters.ts';
import { CONCORDANCE_CLASSES, ZONE_MARGIN_MM } from '../../core/fmri/maps/concordance.ts';
import type { Statistic, StatisticMap } from '../../core/fmri/maps/maps.ts';
import type { LeftOutEvents } from '../../core/fmri/model/conditions.ts';
import { REFITS, type ThresholdRule } from '../../core/fmri/parameters.ts';
import { stepsTaken } from '../../core/fmri/steps.ts';
import { distance, type Point } from '../../core/space/affine.ts';
import { voxelSizesMm } from '../../core/space/grid.ts';
import { capitalised, counted, formatNumber, formatP, listText } from '../format.ts';
import { setTitle } from './event-sets.ts';
import { type ConditionFinding, leadingMap } from './findings.ts';
import type { StudyModel, ZonePart } from './model.ts';

export const STATISTIC_TITLES: Record<Statistic, string> = {
  F: 'Any change (F)',
  'T+': 'Increases (T)',
  'T-': 'Decreases (T)',
};

export const SIDES_ASSUMED =
  'The image files do not say which side is left. Check the sides against a known landmark.';

export const OUTDATED_MAPS = 'The events or images were changed after the following maps were made.';

export const ZONE_RULE = `A cluster is in the zone when its peak lies in it, or within ${ZONE_MARGIN_MM} mm and in the same lobe.`;

export function mapTitle({ condition, statistic }: StatisticMap): string {
  return `${capitalised(setTitle(condition))}: ${STATISTIC_TITLES[statistic].replace(/^./, (letter) => letter.toLowerCase())}`;
}

export function positionText(mm: Point): string {
  return mm.map((value) => formatNumber(value, 0)).join(', ');
}

export function lobeText({ side, lobe }: SidedLobe): string {
  return `${side} ${lobe === 'deep' ? 'deep structures' : lobe}`;
}

/** “right temporal (fusiform)”. */
export function siteText(site: Site): string {
  return site.region && site.region !== site.lobe ? `${lobeText(site)} (${site.region})` : lobeText(site);
}

export function namingText({ namedBy, atlas }: BrainAnatomy): string {
  if (namedBy === 'segmentation') return "Names come from the patient's own segmentation.";
  return namedBy === 'atlas'
    ? `Names come from the atlas “${atlas}”, fitted to this brain to within a few mm; a lesion can displace them.`
    : "Sides and lobes are approximate: they come from the brain's proportions, without an atlas.";
}

export function orientationText(isRadiological = false): string {
  return `The patient's left is on the ${isRadiological ? 'right' : 'left'}.`;
}

export function volumeText({ fit }: StatisticMap, voxels: number): string {
  return formatNumber(voxelSizesMm(fit.grid).reduce((product, sizeMm) => product * sizeMm, voxels) / 1000);
}

export function voxelPText(p: number): string {
  return formatNumber(p, 12);
}

export function ruleText({ voxelP, clusterRule, clusterP, minVoxels }: ThresholdRule): string {
  const cluster = {
    calibrated: `cluster p < ${clusterP} against ${formatNumber(REFITS)} refits with the events at other times`,
    corrected: `cluster p < ${clusterP} corrected by random field theory`,
    size: `at least ${minVoxels} voxels, uncorrected`,
  }[clusterRule];
  return `voxel p < ${voxelPText(voxelP)}, ${cluster}`;
}

/** Against chance where the run has a null, and else by random field theory, marked as such. */
export function clusterPText({ pChance, pFwe }: Cluster): string {
  return pChance === null ? `${formatP(pFwe)} (random field)` : chanceText(pChance);
}

/** A thousand refits cannot tell less than one in a thousand. */
export function chanceText(pChance: number | null): string {
  return formatNumber(pChance, 3);
}

/** What the colour bar measures. */
export function statisticSymbol({ statistic }: ThresholdedMap): string {
  return { F: 'F', 'T+': 'T', 'T-': '−T' }[statistic];
}

const LEFT_OUT_REASONS: Record<LeftOutEvents['reason'], string> = {
  early: 'before the first analysed volume',
  late: 'after the last volume',
  outside: 'outside the analysed runs',
  inestimable: 'too late in the run, or at the times of another condition',
};

/** “21 of 22 events; 1 outside the analysed runs”. */
export function eventsText(condition: string, modelled: number, leftOut: readonly LeftOutEvents[]): string {
  const own = leftOut.filter((each) => each.condition === condition);
  if (own.length === 0) return counted(modelled, 'event');
  const total = own.reduce((all, { count }) => all + count, modelled);
  const reasons = own.map(({ count, reason }) => `${formatNumber(count)} ${LEFT_OUT_REASONS[reason]}`);
  return `${formatNumber(modelled)} of ${counted(total, 'event')}; ${reasons.join(', ')}`;
}

/** A sentence for each chosen set that has no map. */
export function unmappedSentences({ fit, leftOut }: Pick<StudyModel, 'fit' | 'leftOut'>): string[] {
  return [...new Set(leftOut.map(({ condition }) => condition))]
    .filter((condition) => !fit.conditions.some(({ name }) => name === condition))
    .map((condition) => `“${setTitle(condition)}” has no map (${eventsText(condition, 0, leftOut)}).`);
}

const PLACED_BY: Record<NonNullable<ZonePart['placedBy']>, (part: ZonePart) => string> = {
  lobe: ({ lobe }) => `${lobeText(lobe!)}, named by the reader`,
  sphere: ({ spheres: [{ centreMm, radiusMm }] }) =>
    `a sphere of ${formatNumber(radiusMm)} mm radius at ${positionText(centreMm)}, placed by hand`,
  mask: () => 'a mask from a file',
  source: ({ lobe, spheres, source }) =>
    `${lobe ? `${lobeText(lobe)}, the lobe of` : `${formatNumber(spheres[0].radiusMm)} mm around`} the source that was fitted to the scalp EEG (${counted(source!.electrodes, 'electrode')})`,
};

/** How a zone was placed, and whether its map could have guided that. */
export function zoneText(zone: readonly ZonePart[]): string {
  const parts = zone.map((part) =>
    part.placedBy
      ? PLACED_BY[part.placedBy](part)
      : 'an area that the reader placed for all kinds of discharge',
  );
  const isAfter = zone.some(({ isAfterMap = true }) => isAfterMap);
  return `${[...new Set(parts)].join('; ')}, ${isAfter ? 'after' : 'before'} the map was seen`;
}

export function classText(finding: ConditionFinding): string {
  if (!finding.class) return '';
  const [increases, decreases] = [finding.increases, finding.decreases].map((map) => map.concordance!.class);
  const hasRemote = finding.class === 'C' && finding.f.concordance!.clusters.some(({ inZone }) => !inZone);
  const uncounted = hasRemote
    ? ' What is remote in the F map passes in neither T map, so it does not count.'
    : '';
  return `Class ${finding.class}. ${CONCORDANCE_CLASSES[finding.class]} (increases ${increases}, decreases ${decreases}).${uncounted}`;
}

/** The cluster with the global maximum, which best marks the onset zone (Tousseyn et al. 2014). */
export function mainClusterText(finding: ConditionFinding): string {
  const map = leadingMap(finding);
  const [main] = map.clusters;
  if (!main) return 'no cluster passes the threshold';
  const only = map === finding.f ? '' : ', in the T map only';
  const higher =
    main.side === 'bilateral' && main.peakSide !== 'midline' ? `, highest on the ${main.peakSide}` : '';
  return `${main.change}, ${siteText(main)}${higher}, p ${clusterPText(main)}${only}`;
}

/** To 5 mm, which is more than a source is good to. */
function sourceDistanceText(finding: ConditionFinding): string {
  const { clusters, sourceMm } = leadingMap(finding);
  if (!sourceMm || clusters.length === 0) return '';
  const mm = Math.max(5, 5 * Math.round(distance(sourceMm, clusters[0].peakMm) / 5));
  return ` The source lies about ${formatNumber(mm)} mm from the global maximum.`;
}

/** All that a report says of one condition in words. */
export function findingText(finding: ConditionFinding, { leftOut }: Pick<StudyModel, 'leftOut'>): string {
  const { condition, events, f } = finding;
  const { length } = leadingMap(finding).clusters;
  const others = length > 1 ? `, and ${counted(length - 1, 'lower cluster')}` : '';
  const verdict = finding.class
    ? ` ${classText(finding)} Zone: ${zoneText(f.zone)}.${sourceDistanceText(finding)}`
    : '';
  return `“${setTitle(condition)}” (${eventsText(condition, events, leftOut)}): ${mainClusterText(finding)}${others}.${verdict}`;
}

/** What was really done, whatever was ticked. */
export function stepsSentences(model: StudyModel): string[] {
  const { runs, moments, toT1 } = model;
  const steps = stepsTaken(model);
  const inRuns = (what: string, count: number): string[] =>
    count === 0 ? [] : [count === runs.length ? what : `${what} (${count} of ${runs.length} runs)`];
  const confounds = [
    'slow drifts',
    ...inRuns('head motion', steps.withMotionTerms),
    ...inRuns('cardiac phase', steps.withCardiacTerms),
    ...inRuns('the strongest noise', steps.withNoiseComponents),
    ...inRuns("the reader's own confounds", steps.withOwnConfounds),
    ...(steps.volumesAroundJerks > 0 ? [`${counted(steps.volumesAroundJerks, 'volume')} around jerks`] : []),
  ];
  const alignments = moments.flatMap(({ byHand }, run) => {
    if (!byHand) return [];
    const given =
      'startSeconds' in byHand
        ? `its first image at ${formatNumber(byHand.startSeconds, 3)} s`
        : `${counted(Math.abs(byHand.leadVolumes), 'volume')} ${byHand.leadVolumes < 0 ? 'before the first marker' : 'marked before the first image'}`;
    return [
      `${runs.length > 1 ? `Run ${run + 1}` : 'The run'} was aligned with the EEG by hand, with ${given}.`,
    ];
  });
  const t1 = steps.isCoregistered
    ? 'The T1 was coregistered.'
    : 'The T1 was placed by its header, without coregistration.';
  return [...alignments, `The model allows for ${listText(confounds)}.`, toT1 ? t1 : 'There was no T1.'];
}
