import { CircleHelp, Settings } from 'lucide-react';
import type { ReactElement } from 'react';
import { JobProgress } from '../analysis/job-progress.tsx';
import { useJobs } from '../state/jobs.ts';
import { goTo, usePlace } from '../state/place.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { showDoctor } from './doctor-dialog.tsx';
import { showKeys } from './keys-dialog.tsx';
import { showAbout, showPreferences } from './preferences-dialog.tsx';
import styles from './shell.module.css';
import { WORKSPACES } from './workspaces.ts';

export function TopBar(): ReactElement {
  const current = usePlace((place) => place.workspace);
  return (
    <header className={styles.topBar}>
      <span className={styles.brand}>
        <img src="./icon.svg" width={22} height={22} alt="" />
        Interictal
      </span>
      <nav aria-label="Workspaces">
        {WORKSPACES.map(({ id, title }, index) => (
          <Button
            key={id}
            variant="quiet"
            title={`Alt+${index + 1}`}
            aria-current={id === current ? 'page' : undefined}
            onClick={() => goTo(id)}
          >
            {title}
          </Button>
        ))}
      </nav>
      <span className="grow" />
      <RunningJobs />
      <IconButton icon={Settings} label="Preferences" onClick={showPreferences} />
      <Menu align="end" trigger={<IconButton icon={CircleHelp} label="Help" />}>
        <MenuItem hint="?" onSelect={showKeys}>
          Keys
        </MenuItem>
        <MenuItem onSelect={showDoctor}>Check this installation</MenuItem>
        <MenuItem onSelect={showAbout}>About Interictal</MenuItem>
      </Menu>
    </header>
  );
}

function RunningJobs(): ReactElement | null {
  const { jobs } = useJobs();
  const newest = jobs.findLast(({ rank }) => rank === 'foreground') ?? jobs[0];
  if (!newest) return null;
  return (
    <JobProgress
      job={newest}
      text={jobs.length > 1 ? `${newest.title} and ${jobs.length - 1} more` : newest.title}
    />
  );
}
