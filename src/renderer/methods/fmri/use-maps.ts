import { useSuspenseQueries } from '@tanstack/react-query';
import { useMemo } from 'react';
import { mapsOf, type Statistic } from '../../../core/fmri/maps/maps.ts';
import { fmriApi, type ModelEntry } from '../../../shared/fmri/api.ts';
import { readMap, type ReadMap } from '../../../shared/fmri/findings.ts';
import {
  FIRST_READING,
  type FmriReading,
  READING_SETTING,
  type StudyModel,
} from '../../../shared/fmri/model.ts';
import { queryOf } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { selectRecording, showMoment } from '../../state/place.ts';
import { useSetting } from '../../state/settings.ts';

export type LoadedModel = ModelEntry & { model: StudyModel };

export interface MapChoice {
  modelKey: string;
  condition: string;
  statistic: Statistic;
}

export type ShownMap = LoadedModel & { map: ReadMap };

export type Slot = 'shown' | 'compared';

const NO_CHOICE: MapChoice = { modelKey: '', condition: '', statistic: 'F' };

export function useFmriReading(): [FmriReading, (change: Partial<FmriReading>) => void] {
  const [reading, setReading] = useSetting(useCurrent().study.id, READING_SETTING, FIRST_READING);
  return [reading, (change) => setReading({ ...reading, ...change })];
}

export function useMapChoice(slot: Slot): [MapChoice, (choice: MapChoice) => void] {
  return useSetting(useCurrent().study.id, `fmri.${slot}`, NO_CHOICE);
}

export function useModels(entries: readonly ModelEntry[]): LoadedModel[] {
  const studyId = useCurrent().study.id;
  const queries = entries.map(({ id }) => ({
    ...queryOf(fmriApi.model, { studyId, id }),
    structuralSharing: false,
  }));
  return useSuspenseQueries({ queries }).map(({ data }, index) => ({ ...entries[index], model: data }));
}

/** The map chosen for a slot. A choice that no longer exists gives the newest model's first map, or another to compare. */
export function useShownMap(models: readonly LoadedModel[], slot: Slot): ShownMap {
  const [{ modelKey, condition, statistic }] = useMapChoice(slot);
  const [reading] = useFmriReading();
  const fallback =
    slot === 'compared' && models.length > 1 ? models[models.length - 2] : models[models.length - 1];
  const loaded = models.find(({ key }) => key === modelKey) ?? fallback;
  const { model } = loaded;
  const { fit } = model;
  const [{ condition: shownCondition }] = useMapChoice('shown');
  const toAvoid =
    slot === 'compared' && models.length === 1 ? shownCondition || fit.conditions[0].name : null;
  const map = useMemo(() => {
    const maps = mapsOf(model.fit).filter((each) => each.statistic === statistic);
    return readMap(
      maps.find((each) => each.condition === condition) ??
        maps.find((each) => each.condition !== toAvoid) ??
        maps[0],
      model,
      reading,
    );
  }, [model, condition, statistic, reading, toAvoid]);
  return { ...loaded, map };
}

export async function showInEeg(recordingId: string, seconds: number): Promise<void> {
  await selectRecording(recordingId);
  showMoment(seconds);
}
