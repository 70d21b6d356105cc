import { Activity } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { timelineOf } from '../../shared/study.ts';
import { ActionsContext } from '../state/actions.ts';
import { type Current, CurrentContext } from '../state/current.ts';
import { useCurrentIfAny, usePlace } from '../state/place.ts';
import { usePaletteVariables } from '../state/theme.ts';
import { Boundary } from '../ui/boundary.tsx';
import { OpenDialogs } from '../ui/dialog.tsx';
import { EmptyState, ToolbarSlot } from '../ui/layout.tsx';
import { Toasts } from '../ui/toast.tsx';
import { ACTIONS, BANNERS } from './extensions.ts';
import { RecordingBar } from './recording-bar.tsx';
import { RecordsNotice } from './records-notice.tsx';
import styles from './shell.module.css';
import { StartButtons } from '../library/start-buttons.tsx';
import { TopBar } from './top-bar.tsx';
import { useShellCommands } from './use-shell-commands.tsx';
import { type Workspace, WORKSPACES } from './workspaces.ts';

export function App(): ReactElement {
  return (
    <Boundary>
      <ActionsContext value={ACTIONS}>
        <Shell />
      </ActionsContext>
    </Boundary>
  );
}

function Shell(): ReactElement {
  usePaletteVariables();
  useShellCommands();
  const current = useCurrentIfAny();
  const id = usePlace((place) => place.workspace);
  const workspace = WORKSPACES.find((candidate) => candidate.id === id) ?? WORKSPACES[0];
  return (
    <CurrentContext value={current}>
      <div className={styles.shell}>
        <TopBar />
        <div className={styles.banners}>
          <RecordsNotice />
        </div>
        <main className={styles.main}>
          <h1 className="visually-hidden">{workspace.title}</h1>
          {workspace.purpose ? (
            <RecordingWorkspace workspace={workspace} current={current} />
          ) : (
            <Boundary key={id}>
              <workspace.View />
            </Boundary>
          )}
        </main>
      </div>
      <OpenDialogs />
      <Toasts />
    </CurrentContext>
  );
}

function RecordingWorkspace({
  workspace,
  current,
}: {
  workspace: Workspace;
  current?: Current;
}): ReactElement {
  const [slot, setSlot] = useState<HTMLElement | null>(null);
  if (!current) {
    return (
      <EmptyState icon={Activity} title={`${workspace.title} needs a recording`} actions={<StartButtons />}>
        {workspace.purpose}
      </EmptyState>
    );
  }
  return (
    <ToolbarSlot value={slot}>
      <RecordingBar toolbarRef={setSlot} />
      <div className={styles.banners}>
        {Object.entries(BANNERS).map(([name, Notice]) => (
          <Boundary key={`${name} ${current.recording.id}`}>
            <Notice />
          </Boundary>
        ))}
      </div>
      {/* Keyed by time line, so that flipping to a cleaned copy keeps the page and the selection. */}
      <div className={styles.workspace} key={`${workspace.id} ${timelineOf(current.recording)}`}>
        <Boundary>
          <workspace.View />
        </Boundary>
      </div>
    </ToolbarSlot>
  );
}
