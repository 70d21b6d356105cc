import { useMemo } from 'react';
import { classesOf, type SpikeClasses } from '../../../shared/spikes/classes.ts';
import { timelineOf } from '../../../shared/study.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useSetting } from '../../state/settings.ts';

const NO_CHOICES: [label: string, isClass: boolean][] = [];

export function useClasses(): SpikeClasses & { setIsClass(label: string, isClass: boolean): void } {
  const { events } = useEvents();
  const [choices, setChoices] = useSetting(timelineOf(useCurrent().recording), 'spikes.classes', NO_CHOICES);
  return useMemo(
    () => ({
      ...classesOf(events, new Map(choices)),
      setIsClass: (label, value) => setChoices([...new Map([...choices, [label, value]])]),
    }),
    [events, choices, setChoices],
  );
}
