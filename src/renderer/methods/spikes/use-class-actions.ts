import { classNameOf } from '../../../core/spikes/labels.ts';
import sort from '../../../core/spikes/sort.analysis.ts';
import { InputError } from '../../../core/errors.ts';
import type { EventEdit } from '../../../shared/api/events.ts';
import { counted } from '../../../shared/format.ts';
import { labelledAs, sortable, type SpikeClass } from '../../../shared/spikes/classes.ts';
import { isConfirmed } from '../../../shared/study.ts';
import { compute } from '../../analysis/use-analysis.ts';
import { useCurrent } from '../../state/current.ts';
import { labelNamed } from '../../state/event-filter.ts';
import { useEvents } from '../../state/events.ts';
import { askForText } from '../../ui/dialog.tsx';
import { useClasses } from './use-classes.ts';

interface ClassActions {
  /** The labels that it can be merged into. */
  others: string[];
  canAccept: boolean;
  accept(): Promise<void>;
  reject(): Promise<void>;
  rename(): Promise<void>;
  mergeInto(label: string): Promise<void>;
  split(bySize: boolean): Promise<void>;
}

export function useClassActions({ label, events, kept }: SpikeClass): ClassActions {
  const { recording } = useCurrent();
  const { events: all, edit } = useEvents();
  const { classes, labels, setIsClass } = useClasses();
  const change = async (verb: string, update: EventEdit['update'] = []): Promise<void> =>
    void (await edit({ description: `${verb} a class of ${counted(update.length, 'event')}`, update }));
  const relabelled = (name: string): EventEdit['update'] => events.map(({ id }) => ({ id, label: name }));
  // Events rejected one by one stay so; a class rejected whole can be taken back.
  const acceptable = (kept.length > 0 ? kept : events).filter((event) => !isConfirmed(event));

  return {
    others: classes.map((other) => other.label).filter((other) => other !== label),
    canAccept: acceptable.length > 0,
    accept: () =>
      change(
        'Accept',
        acceptable.map(({ id }) => ({ id, status: 'accepted' })),
      ),
    reject: () =>
      change(
        'Reject',
        kept.map(({ id }) => ({ id, status: 'rejected' })),
      ),
    mergeInto: (other) => change('Merge', relabelled(other)),
    async rename() {
      const name = await askForText({
        title: 'Rename the class',
        label: 'Label',
        action: 'Rename',
        value: classNameOf(label),
      });
      if (!name || name === classNameOf(label)) return;
      const renamed = labelNamed(name, all);
      setIsClass(renamed, true);
      await change('Rename', relabelled(renamed));
    },
    async split(splitBySize) {
      const input = { events: sortable(kept), inTwo: true };
      const request = { recordingId: recording.id, input, parameters: { splitBySize }, key: label };
      const result = await compute(sort, request);
      if (result.classes.length < 2) throw new InputError('These events are too alike to be split.');
      const taken = labels.map((other) => other.label).filter((other) => other !== label);
      await change('Split', labelledAs(result, taken));
    },
  };
}
