import { Zap } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../ui/button.tsx';
import { useView } from './use-view.ts';

/** Offers the notch for hum at `hz`. It is never switched on unasked: it would hide the hum that gives a poor electrode away. */
export function NotchButton({ hz }: { hz: number | undefined }): ReactElement | null {
  const [{ filters }, change] = useView();
  if (hz === undefined || hz === filters.notchHz) return null;
  return (
    <Button
      icon={Zap}
      title={`Many traces on this page carry ${hz} Hz mains hum`}
      onClick={() => change({ filters: { ...filters, notchHz: hz } })}
    >
      Filter {hz} Hz hum
    </Button>
  );
}
