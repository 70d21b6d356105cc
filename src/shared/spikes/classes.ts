/** A class is the events that share a label, so every change to one is a single edit that Undo takes back. */
import { classLabel, namesDischarge } from '../../core/spikes/labels.ts';
import { LONGEST_MARK_SECONDS } from '../../core/spikes/marks.ts';
import { classNamesOf, type SortInput, type SortResult } from '../../core/spikes/sort.analysis.ts';
import { describeDischarge } from '../../core/spikes/sorting/description.ts';
import { distinctNames } from '../../core/spikes/sorting/names.ts';
import type { Template } from '../../core/spikes/template.ts';
import type { EventEdit } from '../api/events.ts';
import { capitalised, counted, formatNumber } from '../format.ts';
import type { Run, StudyEvent } from '../study.ts';

export interface SpikeClass {
  label: string;
  events: StudyEvent[];
  /** Those not rejected. */
  kept: StudyEvent[];
}

export interface SpikeClasses {
  /** The largest first. */
  classes: SpikeClass[];
  /** Every label that could be a class, and whether it is one. */
  labels: { label: string; isClass: boolean }[];
}

/** Labels that name discharges are classes, unless the reader has `chosen` otherwise. */
export function classesOf(
  events: readonly StudyEvent[],
  chosen: ReadonlyMap<string, boolean> = new Map(),
): SpikeClasses {
  const isClass = (label: string): boolean => chosen.get(label) ?? namesDischarge(label);
  const brief = events.filter(({ duration }) => duration <= LONGEST_MARK_SECONDS);
  const groups = [...Map.groupBy(brief, ({ label }) => label)].sort((a, b) => b[1].length - a[1].length);
  return {
    classes: groups
      .filter(([label]) => isClass(label))
      .map(([label, all]) => ({
        label,
        events: all,
        kept: all.filter(({ status }) => status !== 'rejected'),
      })),
    labels: groups.map(([label]) => ({ label, isClass: isClass(label) })),
  };
}

export function sortable(events: readonly StudyEvent[]): SortInput['events'] {
  return events.map(({ id, onset, duration }) => ({ id, onset, duration }));
}

/** Gives each sorted event its class's label, numbered where one of `taken` already has it. */
export function labelledAs(
  result: SortResult,
  taken: readonly string[] = [],
): { id: number; label: string }[] {
  const names = result.classes.map(({ label }) => label);
  const labels = distinctNames(names.map(classLabel), taken);
  const inRuns = new Set(result.inRuns);
  return classNamesOf(result).flatMap((name, index) => {
    const { id } = result.spans[index];
    return id === undefined || inRuns.has(index)
      ? []
      : [{ id, label: labels[names.indexOf(name)] ?? classLabel(name) }];
  });
}

/** The edit that a kept sorting makes, to those of its events that are still there. Null for any other run. */
export function relabellingOf({ name, result }: Run, events: () => readonly StudyEvent[]): EventEdit | null {
  if (name !== 'sort') return null;
  const sorting = result as SortResult;
  const present = new Set(events().map(({ id }) => id));
  const update = labelledAs(sorting).filter(({ id }) => present.has(id));
  const description = `Sort ${counted(update.length, 'event')} into ${counted(sorting.classes.length, 'class', 'classes')}`;
  return update.length > 0 ? { description, update } : null;
}

/** `Left temporal sharp wave, 120 µV peak to trough, largest at T7.` */
export function dischargeText(mean: Template): string {
  const { name, amplitudeUv, largestAt } = describeDischarge(mean);
  return `${capitalised(name)}, ${formatNumber(amplitudeUv, 0)} µV peak to trough, largest at ${largestAt}.`;
}
