import { endOf, touches } from '../../../../core/eeg/events.ts';
import { classNameOf } from '../../../../core/spikes/labels.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { useUndoableEdit } from '../../../events/use-undoable-edit.ts';
import { useEvents } from '../../../state/events.ts';
import { isInTimeOrder } from '../../../state/event-filter.ts';
import { useKeys } from '../../../state/keys.ts';
import { notify } from '../../../ui/toast.tsx';
import { useReviewStore } from '../../../state/review.ts';
import { useNavigation } from '../use-navigation.ts';
import { type Decision, decided, isDetection, removed } from '../../../events/edits.ts';
import { showEventDialog } from './event-dialog.tsx';
import { useSelectedEvent } from '../../../events/use-listed-events.ts';
import { useMarking } from './use-marking.ts';

export interface EventCommands {
  show(event: StudyEvent): void;
  /** Accepts or rejects an event, and goes on to the next proposed one in the list. */
  decide(event: StudyEvent, decision: Decision): void;
  remove(event: StudyEvent): void;
}

/** What can be done to the listed events, and the keys that do it. */
export function useEventCommands(listed: readonly StudyEvent[]): EventCommands {
  const review = useReviewStore();
  const navigation = useNavigation();
  const { edit } = useEvents();
  const undoableEdit = useUndoableEdit();
  const { peakNear } = useMarking();
  const selected = useSelectedEvent();

  const show = (event: StudyEvent): void => {
    review.setState({ selectedId: event.id, cursor: null, isPlaying: false });
    navigation.reveal(event.onset);
  };
  const decide = (event: StudyEvent, decision: Decision): void => {
    void edit(decided([event], decision));
    const next = listed.slice(listed.indexOf(event) + 1).find(({ status }) => status === 'proposed');
    if (next) show(next);
  };
  const remove = (event: StudyEvent): void => {
    review.setState({ selectedId: null });
    void undoableEdit(removed([event]), `Deleted ${classNameOf(event.label)}.`);
  };

  /** Keys act only on what the reader can see. */
  const inSight = (): StudyEvent | undefined =>
    selected && touches(selected, review.getState()) ? selected : undefined;
  const step = (key: string, { repeat }: KeyboardEvent): void => {
    if (repeat && !navigation.isSettled()) return;
    const page = review.getState();
    const from = inSight();
    const place = from ? listed.indexOf(from) : -1;
    const [after, before] =
      place >= 0 || !isInTimeOrder(page.filter)
        ? [listed[place + 1], listed[place - 1]]
        : [
            listed.find(({ onset }) => onset >= (from ?? page).onset),
            listed.findLast(({ onset }) => onset < (from?.onset ?? endOf(page))),
          ];
    const next = key === 'N' ? after : before;
    if (next) show(next);
    else notify(`No ${key === 'N' ? 'later' : 'earlier'} event in the list.`);
  };
  const decideByKey = (key: string): void => {
    if (!navigation.isSettled()) return;
    const event = inSight();
    if (event && isDetection(event)) return decide(event, key === 'A' ? 'accepted' : 'rejected');
    const open = listed.filter(({ status }) => status === 'proposed');
    const first = open.find(({ onset }) => onset >= review.getState().onset) ?? open[0];
    return first ? show(first) : notify('No event in the list is still proposed.');
  };
  const onSelected = (act: (event: StudyEvent) => unknown) => (): void => {
    const event = inSight();
    if (event) act(event);
  };
  const snap = ({ id, label, onset, duration }: StudyEvent): unknown =>
    duration === 0 &&
    edit({
      description: `Snap ${label} to its peak`,
      update: [{ id, onset: peakNear({ onset, duration, traces: [] }) }],
    });

  useKeys('Events', [
    { keys: ['N', 'P'], label: 'Next and previous event in the list', run: step },
    {
      keys: ['A', 'R'],
      label: 'Accept or reject, and go to the next proposal',
      isOnce: true,
      run: decideByKey,
    },
    {
      keys: ['E'],
      label: 'Edit the event: label, times, channels, comment',
      run: onSelected(showEventDialog),
    },
    { keys: ['S'], label: 'Snap the event to its peak', run: onSelected(snap) },
    { keys: ['Delete', 'Backspace'], label: 'Delete the event', run: onSelected(remove) },
  ]);
  return { show, decide, remove };
}
