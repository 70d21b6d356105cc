import { ChevronDown } from 'lucide-react';
import { type ReactElement, type Ref } from 'react';
import { formatDuration } from '../../shared/format.ts';
import { studyTitle, timelineOf, withCopiesInPlace } from '../../shared/study.ts';
import { useCurrent } from '../state/current.ts';
import { useEvents } from '../state/events.ts';
import { useKeys } from '../state/keys.ts';
import { selectRecording } from '../state/place.ts';
import { Boundary } from '../ui/boundary.tsx';
import { Button } from '../ui/button.tsx';
import { Badge } from '../ui/layout.tsx';
import { Menu, MenuItem, MenuSeparator } from '../ui/menu.tsx';
import { notify } from '../ui/toast.tsx';
import { useActions } from '../state/actions.ts';
import styles from './shell.module.css';

/** Says whose recording is open, holds its menu, and lends the rest of the row to the workspace. */
export function RecordingBar({ toolbarRef }: { toolbarRef: Ref<HTMLDivElement> }): ReactElement {
  const recordingActions = useActions((actions) => actions.recording);
  const current = useCurrent();
  const { study, recording } = current;
  const title = studyTitle(study);
  return (
    <div className={styles.recordingBar}>
      <Menu
        trigger={
          <Button
            variant="quiet"
            className={styles.recordingButton}
            aria-label={`Recording: ${title}, ${recording.name}`}
          >
            <strong className="truncate">{title}</strong>
            {title !== recording.name && (
              <span className="truncate hint">{recording.name.replace(`${title}, `, '')}</span>
            )}
            <ChevronDown size={14} aria-hidden />
          </Button>
        }
      >
        {withCopiesInPlace(study.recordings).map(({ id, name, header }) => (
          <MenuItem
            key={id}
            checked={id === recording.id}
            hint={formatDuration(header.durationSeconds)}
            onSelect={() => void selectRecording(id)}
          >
            {name}
          </MenuItem>
        ))}
        <MenuSeparator />
        {recordingActions(current).map((action) => (
          <MenuItem key={action.title} icon={action.icon} onSelect={() => void action.run(current)}>
            {action.title}
          </MenuItem>
        ))}
      </Menu>
      {recording.header.simulated && <Badge tone="warning">Simulated</Badge>}
      <div className={styles.toolbar} ref={toolbarRef} />
      <Boundary>
        <RecordingKeys />
      </Boundary>
    </div>
  );
}

function RecordingKeys(): null {
  const { study, recording } = useCurrent();
  const { history, undo, redo } = useEvents();
  const versions = study.recordings.filter((other) => timelineOf(other) === timelineOf(recording));
  const next = versions[(versions.indexOf(recording) + 1) % versions.length];
  useKeys('Recording', [
    {
      keys: ['Ctrl+Z'],
      label: 'Undo',
      run: () => history.undo && void undo().then(() => notify(`Undone: ${history.undo}`)),
    },
    {
      keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
      label: 'Redo',
      run: () => history.redo && void redo().then(() => notify(`Redone: ${history.redo}`)),
    },
    {
      keys: ['O'],
      label: 'Flip between the original and its cleaned copy',
      run: () => void selectRecording(next.id),
    },
  ]);
  return null;
}
