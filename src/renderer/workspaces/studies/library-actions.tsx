import { ArchiveRestore, DatabaseBackup, History, Inbox, PackageOpen, PackagePlus } from 'lucide-react';
import type { Study } from '../../../shared/study.ts';
import type { Actions } from '../../state/actions.ts';

const pack = async (study?: Study): Promise<void> =>
  (await import('./pack-dialog.tsx')).showPackDialog(study);
const audit = async (study?: Study): Promise<void> =>
  (await import('./audit-dialog.tsx')).showAuditLog(study);

export default {
  study: [
    { title: 'Export as a bundle…', icon: PackagePlus, order: 60, run: pack },
    { title: 'Audit log…', icon: History, order: 70, run: audit },
  ],
  library: [
    {
      title: 'Incoming recordings…',
      icon: Inbox,
      order: 10,
      run: async () => (await import('./intake-dialog.tsx')).showIntakeDialog(),
    },
    {
      title: 'Import a study…',
      icon: PackageOpen,
      order: 20,
      run: async () => (await import('./unpack.tsx')).importStudy(),
    },
    { title: 'Back up…', icon: DatabaseBackup, order: 30, run: () => pack() },
    {
      title: 'Restore…',
      icon: ArchiveRestore,
      order: 40,
      run: async () => (await import('./unpack.tsx')).restoreLibrary(),
    },
    { title: 'Audit log…', icon: History, order: 50, run: () => audit() },
  ],
} satisfies Actions;
