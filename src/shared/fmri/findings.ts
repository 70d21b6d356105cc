/** A model's maps as the reader has set them: named, thresholded and held against each kind's zone. */
import { thresholdMap, type ThresholdedMap } from '../../core/fmri/maps/clusters.ts';
import { compareMaps, type MapComparison } from '../../core/fmri/maps/compare.ts';
import {
  clusterKey,
  type Concordance,
  type ConcordanceClass,
  concordanceOf,
  type ZoneArea,
} from '../../core/fmri/maps/concordance.ts';
import { mapsOf, type StatisticMap } from '../../core/fmri/maps/maps.ts';
import { type NamedCluster, namedClusters } from '../../core/fmri/maps/sites.ts';
import { POOLED_NAME } from '../../core/fmri/model/conditions.ts';
import { type Affine, IDENTITY, invert, type Point, transform } from '../../core/space/affine.ts';
import { kindOfSet, MARKED_ENDING } from './event-sets.ts';
import type { FmriReading, MapAddress, StudyModel, ZonePart } from './model.ts';

type Readable = Pick<StudyModel, 'fit' | 'brain' | 'chosen' | 'toT1'>;

export interface ReadMap extends ThresholdedMap {
  clusters: NamedCluster[];
  /** The kind of discharge that a new part of the zone or a ruling belongs to. */
  kind: string;
  zone: ZonePart[];
  /** The source of the scalp EEG, when that is the zone and a T1 ties it to the map. */
  sourceMm: Point | null;
  concordance: Concordance | null;
}

/** All that is said of one condition. */
export interface ConditionFinding {
  condition: string;
  events: number;
  f: ReadMap;
  increases: ReadMap;
  decreases: ReadMap;
  /** Of the increases and decreases together, as Pedreira et al. class them; null without a zone. */
  class: ConcordanceClass | null;
}

export function zoneAreas(zone: readonly ZonePart[]): ZoneArea[] {
  return zone.flatMap(({ spheres, lobe }): ZoneArea[] => (lobe ? [lobe] : spheres));
}

/** A source's spheres lie in the T1. Maps that were made without it are tied to it by the headers alone. */
export function placedOnMap(part: ZonePart, toT1: Affine | null): ZonePart {
  if (!part.source) return part;
  const fromT1 = invert(toT1 ?? IDENTITY);
  return {
    ...part,
    spheres: part.spheres.map((sphere) => ({ ...sphere, centreMm: transform(fromT1, sphere.centreMm) })),
  };
}

export function rulingKey(kind: string, peakMm: Point): string {
  return `${kind}: ${clusterKey(peakMm)}`;
}

/** Rulings were made about the zone as it was, so that kind's go. */
export function withZone(
  reading: FmriReading,
  kind: string,
  parts: ZonePart[],
  isAfterMap: boolean,
): FmriReading {
  return {
    ...reading,
    zone: [
      ...reading.zone.filter((part) => part.kind !== kind),
      ...parts.map((part) => ({ ...part, kind, isAfterMap })),
    ],
    rulings: Object.fromEntries(
      Object.entries(reading.rulings).filter(([key]) => !key.startsWith(`${kind}: `)),
    ),
  };
}

function classed(
  clusters: NamedCluster[],
  { kind, zone }: Pick<ReadMap, 'kind' | 'zone'>,
  { brain }: Readable,
  { rulings }: FmriReading,
): Concordance | null {
  const ruled = clusters.flatMap(({ peakMm }) => {
    // The first release's rulings name no kind.
    const ruling = rulings[rulingKey(kind, peakMm)] ?? rulings[clusterKey(peakMm)];
    return ruling === undefined ? [] : [[clusterKey(peakMm), ruling] as const];
  });
  return concordanceOf({ clusters }, zoneAreas(zone), Object.fromEntries(ruled), brain);
}

/** A map of several kinds together is held against all their zones. */
export function readMap(map: StatisticMap, model: Readable, reading: FmriReading): ReadMap {
  const thresholded = thresholdMap(map, reading.rule);
  const clusters = namedClusters(thresholded, model.brain);
  const kind = kindOfSet(map.condition);
  const held = map.condition === POOLED_NAME ? model.chosen : map.tested.map(({ name }) => name);
  const kinds = [kind, ...held.map(kindOfSet)];
  const zone = reading.zone
    .filter((part) => part.kind === undefined || kinds.includes(part.kind))
    .map((part) => placedOnMap(part, model.toT1));
  const t1Mm = zone.find((part) => part.kind === kind && part.source)?.source?.t1Mm;
  return {
    ...thresholded,
    clusters,
    kind,
    zone,
    sourceMm: t1Mm && model.toT1 ? transform(invert(model.toT1), t1Mm) : null,
    concordance: classed(clusters, { kind, zone }, model, reading),
  };
}

export function readCondition(condition: string, model: Readable, reading: FmriReading): ConditionFinding {
  const [f, increases, decreases] = mapsOf(model.fit)
    .filter((map) => map.condition === condition && map.tested.length === 1)
    .map((map) => readMap(map, model, reading));
  const both = [...increases.clusters, ...decreases.clusters].sort((a, b) => b.peak - a.peak);
  const events = f.tested[0].spans.flat().length;
  return {
    condition,
    events,
    f,
    increases,
    decreases,
    class: classed(both, f, model, reading)?.class ?? null,
  };
}

export interface StudyFinding extends ConditionFinding, MapAddress {
  model: StudyModel;
}

/** Every condition of every model, the oldest model first. */
export function readModels(
  models: readonly { key: string; model: StudyModel }[],
  reading: FmriReading,
): StudyFinding[] {
  return models.flatMap(({ key, model }) =>
    model.fit.conditions.map(({ name }) => ({
      ...readCondition(name, model, reading),
      modelKey: key,
      model,
    })),
  );
}

/** The map whose first cluster a conference should see: the F map, or a T map when only that finds one. */
export function leadingMap({ f, increases, decreases }: ConditionFinding): ReadMap {
  const [higher] = [increases, decreases].sort(
    (a, b) => (b.clusters[0]?.peak ?? 0) - (a.clusters[0]?.peak ?? 0),
  );
  return f.clusters.length === 0 && higher.clusters.length > 0 ? higher : f;
}

function byKind(findings: readonly StudyFinding[]): StudyFinding[][] {
  return [...Map.groupBy(findings, ({ f }) => f.kind).values()];
}

/** For each kind, the newest fit of its confirmed events or, failing that, of any. */
export function oneForEachKind(findings: readonly StudyFinding[]): StudyFinding[] {
  return byKind(findings).map(
    (same) => same.findLast(({ condition, f }) => condition === f.kind) ?? same.at(-1)!,
  );
}

export interface ComparedFindings extends MapComparison {
  first: StudyFinding;
  second: StudyFinding;
}

export function isAt({ modelKey, condition }: MapAddress, other: MapAddress): boolean {
  return modelKey === other.modelKey && condition === other.condition;
}

/** Within each kind, the F map of the marks against that of every other set; then the reader's own pairs. */
export function comparisonsOf(findings: readonly StudyFinding[], reading: FmriReading): ComparedFindings[] {
  const withinKinds = byKind(findings).flatMap((same) => {
    const newest = [...new Map(same.map((finding) => [finding.condition, finding])).values()];
    const named = (ending: string): StudyFinding | undefined =>
      newest.find(({ condition, f }) => condition === f.kind + ending);
    const marks = named(MARKED_ENDING) ?? named('') ?? newest[0];
    return newest.filter((other) => other !== marks).map((other) => [marks, other]);
  });
  const chosen = (reading.comparisons ?? [])
    .map((pair) => pair.flatMap((address) => findings.filter((finding) => isAt(finding, address))))
    .filter(
      (pair) => pair.length === 2 && !withinKinds.some((given) => pair.every((each) => given.includes(each))),
    );
  return [...withinKinds, ...chosen].flatMap(([first, second]) => {
    const comparison = compareMaps(first.f, second.f);
    return comparison ? [{ first, second, ...comparison }] : [];
  });
}
