import { ChevronDown, ListOrdered, Pencil } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { canShow, MONTAGE_NAMES, montageTitle, usableMontage } from '../../../../core/eeg/montages.ts';
import { MONTAGE_KEYS, useMontageKeys } from '../../../eeg/use-montage-keys.ts';
import { useView } from '../../../eeg/use-view.ts';
import { useCurrent } from '../../../state/current.ts';
import { Button } from '../../../ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import styles from './controls.module.css';
import { showMontageEditor, useOwnMontages } from './montage-editor.tsx';
import { showTracesDialog } from './traces-dialog.tsx';

export function MontageMenu(): ReactElement {
  const { channels } = useCurrent().recording.header;
  const [view] = useView();
  const [own] = useOwnMontages();
  const current = useMemo(
    () => montageTitle(usableMontage(view.montage, channels)),
    [view.montage, channels],
  );
  const possible = useMemo(
    () => [...MONTAGE_NAMES, ...own].filter((montage) => canShow(montage, channels)),
    [own, channels],
  );
  const choose = useMontageKeys();

  return (
    <Menu
      trigger={
        <Button className={styles.montage} aria-label={`Montage: ${current}`}>
          <span className="grow truncate">{current.replace(/^\w+ bipolar \((.*)\)$/, 'Bipolar $1')}</span>
          <ChevronDown size={14} aria-hidden />
        </Button>
      }
    >
      {[...MONTAGE_NAMES, ...own].map((montage, index) => (
        <MenuItem
          key={index}
          checked={montageTitle(montage) === current}
          disabled={!possible.includes(montage)}
          hint={MONTAGE_KEYS[index]}
          onSelect={() => choose(montage)}
        >
          {montageTitle(montage)}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem icon={Pencil} onSelect={showMontageEditor}>
        Edit montage…
      </MenuItem>
      <MenuItem icon={ListOrdered} onSelect={showTracesDialog}>
        Arrange traces…
      </MenuItem>
    </Menu>
  );
}
