import { Check, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useKeys } from '../state/keys.ts';
import { Button } from '../ui/button.tsx';
import type { Decision } from './edits.ts';

/** Accept and Reject with their keys, for the event on show. Without `onDecide` there is nothing to decide. */
export function DecisionButtons({ onDecide }: { onDecide?: (decision: Decision) => void }): ReactElement {
  useKeys('Events', [
    {
      keys: ['A', 'R'],
      label: 'Accept or reject, and go to the next',
      isOnce: true,
      run: (key) => onDecide?.(key === 'A' ? 'accepted' : 'rejected'),
    },
  ]);
  return (
    <>
      <Button
        icon={Check}
        variant="quiet"
        title="Accept (A)"
        disabled={!onDecide}
        onClick={() => onDecide?.('accepted')}
      >
        Accept
      </Button>
      <Button
        icon={X}
        variant="quiet"
        title="Reject (R)"
        disabled={!onDecide}
        onClick={() => onDecide?.('rejected')}
      >
        Reject
      </Button>
    </>
  );
}
