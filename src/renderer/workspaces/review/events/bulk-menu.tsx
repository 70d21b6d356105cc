import { Check, Diamond, Ellipsis, Tag, Trash2, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { EventEdit } from '../../../../shared/api/events.ts';
import { counted } from '../../../../shared/format.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { useUndoableEdit } from '../../../events/use-undoable-edit.ts';
import { IconButton } from '../../../ui/button.tsx';
import { askForText } from '../../../ui/dialog.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import { useReview, useReviewStore } from '../../../state/review.ts';
import { type Decision, decided, isDetection, relabelled, removed } from '../../../events/edits.ts';

interface BulkProps {
  events: readonly StudyEvent[];
  /** Whether the reader picked these, or they are simply all that is listed. */
  arePicked: boolean;
}

export function BulkMenu(props: BulkProps): ReactElement {
  return (
    <Menu align="end" trigger={<IconButton icon={Ellipsis} label="Actions on the list" />}>
      <BulkItems {...props} />
    </Menu>
  );
}

function BulkItems({ events, arePicked }: BulkProps): ReactElement {
  const undoableEdit = useUndoableEdit();
  const review = useReviewStore();
  const filter = useReview((state) => state.filter);
  const apply = (change: EventEdit): Promise<void> => undoableEdit(change, `Done: ${change.description}`);
  const relabel = async (): Promise<void> => {
    const label = await askForText({
      title: `Relabel ${counted(events.length, 'event')}`,
      label: 'New label',
      action: 'Relabel',
    });
    if (label) await apply(relabelled(events, label));
  };
  // Accepting a whole list must not overturn earlier decisions; picking events says that it may.
  const open = events.filter((event) => (arePicked ? isDetection(event) : event.status === 'proposed'));
  const settled = events.filter(({ status }) => status === 'accepted' || status === 'rejected');
  const which = arePicked ? 'picked' : 'listed';
  const decision = (
    verb: string,
    icon: typeof Check,
    targets: StudyEvent[],
    status: Decision,
    noun: string,
  ): ReactElement => (
    <MenuItem
      icon={icon}
      disabled={targets.length === 0}
      onSelect={() => void apply(decided(targets, status))}
    >
      {verb} {counted(targets.length, `${which} ${noun}`)}
    </MenuItem>
  );
  const all = counted(events.length, `${which} event`);
  return (
    <>
      {decision('Accept', Check, open, 'accepted', 'proposal')}
      {decision('Reject', X, open, 'rejected', 'proposal')}
      {decision('Reopen', Diamond, settled, 'proposed', 'decision')}
      <MenuItem icon={Tag} disabled={events.length === 0} onSelect={() => void relabel()}>
        Relabel {all}…
      </MenuItem>
      <MenuItem icon={Trash2} disabled={events.length === 0} onSelect={() => void apply(removed(events))}>
        Delete {all}
      </MenuItem>
      <MenuSeparator />
      <MenuItem
        checked={filter.onPage}
        onSelect={() => review.setState({ filter: { ...filter, onPage: !filter.onPage } })}
      >
        Draw only listed events on the EEG
      </MenuItem>
    </>
  );
}
