import { ChevronDown, ListOrdered, Pencil } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import {
  canShow,
  type Montage,
  MONTAGE_NAMES,
  montageTitle,
  usableMontage,
} from '../../../../core/eeg/montages.ts';
import { useView } from '../../../eeg/use-view.ts';
import { useCurrent } from '../../../state/current.ts';
import { useKeys } from '../../../state/keys.ts';
import { Button } from '../../../ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import { notify } from '../../../ui/toast.tsx';
import styles from './controls.module.css';
import { showMontageEditor, useOwnMontages } from './montage-editor.tsx';
import { showTracesDialog } from './traces-dialog.tsx';

const KEYS = MONTAGE_NAMES.map((_, index) => `F${index + 1}`);

export function MontageMenu(): ReactElement {
  const { channels } = useCurrent().recording.header;
  const [view, change] = useView();
  const [own] = useOwnMontages();
  const current = useMemo(
    () => montageTitle(usableMontage(view.montage, channels)),
    [view.montage, channels],
  );
  const possible = useMemo(
    () => [...MONTAGE_NAMES, ...own].filter((montage) => canShow(montage, channels)),
    [own, channels],
  );
  const choose = (montage: Montage): void => {
    if (possible.includes(montage)) change({ montage, order: [] });
    else notify(`${montageTitle(montage)} needs electrodes that this recording does not have.`);
  };
  useKeys('View', [
    { keys: KEYS, label: 'Montages', run: (key) => choose(MONTAGE_NAMES[KEYS.indexOf(key)]) },
  ]);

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
          hint={KEYS[index]}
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
