/** A class is the events that share a label, so every change to one is a single edit that Undo takes back. */
import { useMemo } from 'react';
import type { Span } from '../../../core/eeg/events.ts';
import { classLabel, namesDischarge } from '../../../core/spikes/labels.ts';
import { LONGEST_MARK_SECONDS } from '../../../core/spikes/marks.ts';
import { classNamesOf, type SortResult } from '../../../core/spikes/sort.analysis.ts';
import { distinctNames } from '../../../core/spikes/sorting/names.ts';
import type { EventEdit } from '../../../shared/api/events.ts';
import { type StudyEvent, timelineOf } from '../../../shared/study.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useSetting } from '../../state/settings.ts';

export interface SpikeClass {
  label: string;
  events: StudyEvent[];
  /** Those not rejected. */
  kept: StudyEvent[];
}

interface Classes {
  /** The largest first. */
  classes: SpikeClass[];
  /** Every label that could be a class, and whether it is one. */
  labels: { label: string; isClass: boolean }[];
  setIsClass(label: string, isClass: boolean): void;
}

const NO_CHOICES: [label: string, isClass: boolean][] = [];

/** Labels that name discharges are classes, until the reader says otherwise. */
export function useClasses(): Classes {
  const { events } = useEvents();
  const [choices, setChoices] = useSetting(timelineOf(useCurrent().recording), 'spikes.classes', NO_CHOICES);
  return useMemo(() => {
    const chosen = new Map(choices);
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
      setIsClass: (label, value) => setChoices([...new Map([...chosen, [label, value]])]),
    };
  }, [events, choices, setChoices]);
}

export function spansOf(events: readonly StudyEvent[]): Span[] {
  return events.map(({ onset, duration }) => ({ onset, duration }));
}

/** Gives each sorted event its class's label, numbered where one of `taken` already has it. */
export function labelledAs(
  result: SortResult,
  events: readonly StudyEvent[],
  taken: readonly string[] = [],
): EventEdit['update'] {
  const names = result.classes.map(({ label }) => label);
  const labels = distinctNames(names.map(classLabel), taken);
  return classNamesOf(result).map((name, index) => ({
    id: events[index].id,
    label: labels[names.indexOf(name)] ?? classLabel(name),
  }));
}
