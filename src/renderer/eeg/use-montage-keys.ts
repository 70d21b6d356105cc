import { canShow, type Montage, MONTAGE_NAMES, montageTitle } from '../../core/eeg/montages.ts';
import { useCurrent } from '../state/current.ts';
import { useKeys } from '../state/keys.ts';
import { notify } from '../ui/toast.tsx';
import { useView } from './use-view.ts';

export const MONTAGE_KEYS = MONTAGE_NAMES.map((_, index) => `F${index + 1}`);

/** Binds the function keys to the montages, and gives the way to choose any. */
export function useMontageKeys(): (montage: Montage) => void {
  const { channels } = useCurrent().recording.header;
  const [, change] = useView();
  const choose = (montage: Montage): void => {
    if (canShow(montage, channels)) change({ montage, order: [] });
    else notify(`${montageTitle(montage)} needs electrodes that this recording does not have.`);
  };
  const run = (key: string): void => choose(MONTAGE_NAMES[MONTAGE_KEYS.indexOf(key)]);
  useKeys('View', [{ keys: MONTAGE_KEYS, label: 'Montages', run }]);
  return choose;
}
