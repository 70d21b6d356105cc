import { Check, Diamond, Triangle, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { EventStatus } from '../../shared/study.ts';

const ICONS = { marked: Triangle, proposed: Diamond, accepted: Check, rejected: X };

/** The symbol that the event's flag bears on the page. */
export function StatusSymbol({ status, colour }: { status: EventStatus; colour: string }): ReactElement {
  const Icon = ICONS[status];
  const solid = status === 'marked' && {
    fill: colour,
    style: { color: colour, rotate: '180deg', scale: 0.8 },
  };
  return (
    <Icon
      size={13}
      strokeWidth={2.8}
      style={{ color: status === 'rejected' ? 'var(--text-muted)' : colour }}
      {...solid}
      aria-hidden
    />
  );
}
