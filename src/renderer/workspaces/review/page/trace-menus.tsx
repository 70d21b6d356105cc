import { ArrowDown, ArrowUp, EyeOff, ListOrdered, Minus, Plus, Wrench } from 'lucide-react';
import { memo, type ReactElement, useDeferredValue } from 'react';
import type { PageLayout } from '../../../../shared/figures/page/geometry.ts';
import { useCurrent } from '../../../state/current.ts';
import { Menu, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import { showTracesDialog } from '../controls/traces-dialog.tsx';
import styles from './page.module.css';
import { GAINS, useArrangement } from '../../../eeg/use-arrangement.ts';

/** A menu behind each trace's label. From the keyboard, the Traces dialog does the same. */
export function TraceMenus({ layout: { frame, rows, rowHeight } }: { layout: PageLayout }): ReactElement {
  // The first page is painted without waiting for them.
  const areWanted = useDeferredValue(true, false);
  return (
    <>
      {areWanted &&
        rows.map(({ trace: { label }, y }) => (
          <TraceMenu
            key={label}
            label={label}
            top={y - rowHeight / 2}
            height={rowHeight}
            width={frame.left}
          />
        ))}
    </>
  );
}

const TraceMenu = memo(({ label, ...box }: { label: string; top: number; width: number; height: number }) => (
  <Menu
    trigger={
      <button
        type="button"
        tabIndex={-1}
        className={styles.traceLabel}
        style={box}
        aria-label={`Trace ${label}`}
      />
    }
  >
    <TraceItems label={label} />
  </Menu>
));

function TraceItems({ label }: { label: string }): ReactElement {
  const { traces, hidden, gainOf, setGain, setHidden, move } = useArrangement();
  const shown = traces.map((trace) => trace.label).filter((other) => !hidden.includes(other));
  const current = useCurrent();
  const correct = async (): Promise<unknown> =>
    (await import('../../../exchange/channels-dialog.tsx')).editChannels(current);
  const gainItem = (title: string, icon: typeof Plus, gain: number | undefined): ReactElement => (
    <MenuItem
      icon={icon}
      disabled={!gain}
      hint={gain ? `×${gain}` : undefined}
      onSelect={() => setGain(label, gain!)}
    >
      {title}
    </MenuItem>
  );
  return (
    <>
      {gainItem(
        'Larger',
        Plus,
        GAINS.find((gain) => gain > gainOf(label)),
      )}
      {gainItem(
        'Smaller',
        Minus,
        GAINS.findLast((gain) => gain < gainOf(label)),
      )}
      <MenuItem icon={ArrowUp} onSelect={() => move(label, -1, shown)}>
        Move up
      </MenuItem>
      <MenuItem icon={ArrowDown} onSelect={() => move(label, 1, shown)}>
        Move down
      </MenuItem>
      <MenuItem icon={EyeOff} onSelect={() => setHidden([label], true)}>
        Hide {label}
      </MenuItem>
      <MenuSeparator />
      <MenuItem icon={ListOrdered} onSelect={showTracesDialog}>
        Arrange traces…
      </MenuItem>
      <MenuItem icon={Wrench} onSelect={() => void correct()}>
        Mark a channel bad, or correct it…
      </MenuItem>
    </>
  );
}
