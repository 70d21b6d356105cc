import { Check, Diamond, Triangle, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { StudyEvent } from '../../../../shared/study.ts';
import { useLabelColour } from '../../../eeg/labels.ts';
import { usePalette } from '../../../state/theme.ts';

const ICONS = { marked: Triangle, proposed: Diamond, accepted: Check, rejected: X };

/** The symbol that the event's flag bears on the page. */
export function StatusSymbol({ status, label }: Pick<StudyEvent, 'status' | 'label'>): ReactElement {
  const palette = usePalette();
  const labelColour = useLabelColour()(label, palette);
  const Icon = ICONS[status];
  const solid = status === 'marked' && { fill: labelColour, style: { rotate: '180deg', scale: 0.8 } };
  return (
    <Icon
      size={13}
      strokeWidth={2.8}
      color={status === 'rejected' ? palette.textMuted : labelColour}
      {...solid}
      aria-hidden
    />
  );
}
