import type { EventEdit } from '../../shared/api/events.ts';
import { useEvents } from '../state/events.ts';
import { notify } from '../ui/toast.tsx';

/** Makes an edit and says so, with a button that takes back that edit and no other. */
export function useUndoableEdit(): (change: EventEdit, message: string) => Promise<void> {
  const { edit, undoIfLast } = useEvents();
  return async (change, message) => {
    await edit(change);
    const takeBack = async (): Promise<void> => {
      if (!(await undoIfLast(change.description)))
        notify('That is no longer the last edit. Ctrl+Z goes back a step at a time.');
    };
    notify(message, { label: 'Undo', run: () => void takeBack() });
  };
}
