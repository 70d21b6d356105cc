import { useQuery } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { libraryApi } from '../../shared/api/library.ts';
import { call } from '../state/api.ts';
import { IconButton } from '../ui/button.tsx';
import { Banner } from '../ui/layout.tsx';

const MOST_SHOWN = 3;

/** Checks the audit log and the signed reports once, as the window opens. */
export function RecordsNotice(): ReactElement | null {
  const { data } = useQuery({
    queryKey: ['records at opening'],
    queryFn: () => call(libraryApi.checkRecords, undefined),
  });
  const [isDismissed, setDismissed] = useState(false);
  if (!data?.faults.length || isDismissed) return null;
  return (
    <Banner
      tone="danger"
      actions={<IconButton icon={X} label="Dismiss this warning" onClick={() => setDismissed(true)} />}
    >
      The library has been altered outside Interictal. {data.faults.slice(0, MOST_SHOWN).join(' ')} Keep your
      earlier backups, and tell whoever looks after this computer.
    </Banner>
  );
}
