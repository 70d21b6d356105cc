/** Each patient's fMRI map of marked events against those of detected ones (Omidvarnia 2020, Figs 5 and 6). */
import type { CohortAnalysis, MapAgreement } from '../../../core/cohorts/method.ts';
import { InputError } from '../../../core/errors.ts';
import { thresholdMap } from '../../../core/fmri/maps/clusters.ts';
import { compareMaps, compareWholeMaps } from '../../../core/fmri/maps/compare.ts';
import { mapsOf } from '../../../core/fmri/maps/maps.ts';
import { isGpfaLabel, splitLabel } from '../../../core/gpfa/labels.ts';
import { sameGrid } from '../../../core/space/grid.ts';
import { namesDischarge } from '../../../core/spikes/labels.ts';
import {
  ALL_ENDING,
  FALSE_ENDING,
  kindOfSet,
  MARKED_ENDING,
  TOGETHER_ENDING,
} from '../../../shared/fmri/event-sets.ts';
import { currentModel } from '../../../shared/fmri/model.ts';
import { fmriStateOf } from '../../frame/images/study-setup.ts';
import type { Library } from '../../frame/studies/library.ts';
import { readMapFile } from '../fmri/map-files.ts';
import { modelsOf } from '../fmri/study-models.ts';
import { MAP_COLUMNS } from './participants.ts';

const KINDS: Partial<Record<CohortAnalysis, (label: string) => boolean>> = {
  gpfa: isGpfaLabel,
  spikes: (label) => namesDischarge(label) && !isGpfaLabel(label),
};

/** From a study's models that are not out of date, under the reader's own threshold. The newest of a condition counts. */
export function mapsInStudy(library: Library, studyId: string, analysis: CohortAnalysis): MapAgreement[] {
  const isKind = KINDS[analysis];
  const models = isKind ? modelsOf(library, studyId) : [];
  const state = fmriStateOf(library, studyId, models);
  if (!isKind || !state) return [];
  const maps = new Map(
    models
      .filter(({ key }) => !state.outdatedKeys.includes(key))
      .flatMap(({ result }) => mapsOf(currentModel(result).fit))
      .filter(({ statistic, condition }) => statistic === 'F' && isKind(kindOfSet(condition)))
      .map((map) => [map.condition, map]),
  );
  const first = (...names: string[]): string | undefined => names.find((name) => maps.has(name));
  const byKind = [...new Set([...maps.keys()].map(kindOfSet))].map((kind) => {
    const marked = first(kind + MARKED_ENDING, kind);
    const others = {
      all: first(kind + ALL_ENDING, kind + TOGETHER_ENDING),
      false: first(
        kind + FALSE_ENDING,
        ...(analysis === 'gpfa' ? [splitLabel(false) + ALL_ENDING, splitLabel(false)] : []),
      ),
    };
    return (['all', 'false'] as const).flatMap((detected): MapAgreement[] => {
      if (!marked || !others[detected]) return [];
      const between = [marked, others[detected]];
      const [a, b] = between.map((name) => thresholdMap(maps.get(name)!, state.reading.rule));
      const { correlation, thresholdedCorrelation = null } = compareMaps(a, b) ?? {};
      return correlation === undefined ? [] : [{ detected, between, correlation, thresholdedCorrelation }];
    });
  });
  return byKind.find(({ length }) => length > 0) ?? [];
}

/** From the map files that a member's columns name. */
export async function mapsInFiles(
  covariates: Record<string, string>,
  analysis: CohortAnalysis,
): Promise<MapAgreement[]> {
  if (!KINDS[analysis] || !covariates[MAP_COLUMNS.marked]) return [];
  const marked = await readMapFile(covariates[MAP_COLUMNS.marked]);
  const agreements: MapAgreement[] = [];
  for (const detected of ['all', 'false'] as const) {
    if (!covariates[MAP_COLUMNS[detected]]) continue;
    const other = await readMapFile(covariates[MAP_COLUMNS[detected]]);
    if (!sameGrid(marked.grid, other.grid))
      throw new InputError(`${marked.name} and ${other.name} lie on different grids.`);
    const { correlation, thresholdedCorrelation } = compareWholeMaps(marked, other);
    agreements.push({ detected, between: [marked.name, other.name], correlation, thresholdedCorrelation });
  }
  return agreements;
}
