import { ChevronDown, Magnet, Redo2, Tags, Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { LABELS } from '../../../../core/eeg/events.ts';
import { useLabelColour, useLabels } from '../../../eeg/labels.ts';
import { useEvents } from '../../../state/events.ts';
import { useKeys } from '../../../state/keys.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import { StatusSymbol } from '../../../events/status-symbol.tsx';
import { useMarking } from '../events/use-marking.ts';
import styles from './controls.module.css';
import { showLabelsDialog } from './labels-dialog.tsx';

export function MarkControls(): ReactElement {
  const [labels] = useLabels();
  const colourOf = useLabelColour();
  const { history, undo, redo } = useEvents();
  const { options, setOptions, mark } = useMarking();
  useKeys('Marking', [
    ...labels.flatMap(({ name, key }) =>
      key ? { keys: [key], label: `Mark: ${name}`, isOnce: true, run: () => void mark(name) } : [],
    ),
    { keys: ['M'], label: 'Mark with the chosen label', isOnce: true, run: () => void mark() },
    {
      keys: ['C'],
      label: 'Mark as clean, whatever is shaded',
      isOnce: true,
      run: () => void mark(LABELS.clean),
    },
  ]);
  return (
    <div className={styles.marking}>
      <div className={styles.split}>
        <Button
          title="Mark the cursor or the selection (M, or double-click the EEG)"
          onClick={() => void mark()}
        >
          <StatusSymbol status="marked" colour={colourOf(options.label)} />
          <span className="truncate">Mark {options.label}</span>
        </Button>
        <Menu align="end" trigger={<Button icon={ChevronDown} aria-label="Label and options for marks" />}>
          {labels.map(({ name, key }) => (
            <MenuItem
              key={name}
              checked={name === options.label}
              hint={key ?? undefined}
              onSelect={() => setOptions({ label: name })}
            >
              {name}
            </MenuItem>
          ))}
          <MenuSeparator />
          <MenuItem onSelect={() => void mark(LABELS.artefact)}>Mark the selection as artefact</MenuItem>
          <MenuItem hint="C" onSelect={() => void mark(LABELS.clean)}>
            Mark the selection as clean
          </MenuItem>
          <MenuSeparator />
          <MenuItem checked={options.onTraces} onSelect={() => setOptions({ onTraces: !options.onTraces })}>
            Mark only the traces under the cursor
          </MenuItem>
          <MenuItem icon={Tags} onSelect={showLabelsDialog}>
            Edit labels…
          </MenuItem>
        </Menu>
      </div>
      <IconButton
        icon={Magnet}
        label="Snap marks to the peak"
        aria-pressed={options.snaps}
        onClick={() => setOptions({ snaps: !options.snaps })}
      />
      <IconButton
        icon={Undo2}
        label={history.undo ? `Undo: ${history.undo}` : 'Undo'}
        disabled={!history.undo}
        onClick={() => void undo()}
      />
      <IconButton
        icon={Redo2}
        label={history.redo ? `Redo: ${history.redo}` : 'Redo'}
        disabled={!history.redo}
        onClick={() => void redo()}
      />
    </div>
  );
}
