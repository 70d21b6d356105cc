import { ChevronDown, FileText, FlaskConical, Pencil, Plus, Trash2, Users } from 'lucide-react';
import type { ReactElement } from 'react';
import { type Cohort, cohortRunsApi, cohortsApi, DEMO_COHORT_JOB } from '../../../shared/cohorts/api.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import { saveWith } from '../../files/choose.tsx';
import { call, useLoaded } from '../../state/api.ts';
import { useJob } from '../../state/jobs.ts';
import { saveSetting, useSetting } from '../../state/settings.ts';
import { Button } from '../../ui/button.tsx';
import { askForText, confirm } from '../../ui/dialog.tsx';
import { Badge, EmptyState } from '../../ui/layout.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import styles from './cohorts.module.css';
import { showView } from './views.ts';

const COHORT_SETTING = 'cohorts.current';

export function useCohort(): { cohorts: Cohort[]; cohort: Cohort | undefined } {
  const cohorts = useLoaded(cohortsApi.list, undefined);
  const [id] = useSetting(LIBRARY, COHORT_SETTING, '');
  return { cohorts, cohort: cohorts.find((cohort) => cohort.id === id) ?? cohorts[0] };
}

function open({ cohortId }: { cohortId: string }): void {
  void saveSetting(LIBRARY, COHORT_SETTING, cohortId);
  showView('members');
}

async function create(): Promise<void> {
  const name = await askForText({ title: 'New cohort', label: 'Name', action: 'Create' });
  if (name) open(await call(cohortsApi.create, { name: name.slice(0, 120) }));
}

const createDemo = async (): Promise<void> => open(await call(cohortsApi.createDemo, undefined));

async function rename({ id, name: value }: Cohort): Promise<void> {
  const name = await askForText({ title: 'Rename the cohort', label: 'Name', action: 'Rename', value });
  if (name) await call(cohortsApi.update, { cohortId: id, name: name.slice(0, 120) });
}

async function remove({ id, name }: Cohort): Promise<void> {
  const message = `The groups, results and ratings of ${name} will be deleted for good. Its recordings and studies stay.`;
  if (await confirm({ title: 'Delete this cohort?', message, action: 'Delete', danger: true }))
    await call(cohortsApi.remove, { cohortId: id });
}

export function exportPdf({ id, name }: Cohort): Promise<void> {
  return saveWith({ title: 'Export the cohort PDF', name, extensions: ['pdf'] }, (path) =>
    call(cohortRunsApi.exportPdf, { cohortId: id, path }),
  );
}

export function CohortMenu(): ReactElement {
  const { cohorts, cohort } = useCohort();
  const name = cohort?.name ?? 'No cohort';
  return (
    <>
      <Menu
        trigger={
          <Button variant="quiet" className={styles.name} aria-label={`Cohort: ${name}`}>
            <strong className="truncate">{name}</strong>
            <ChevronDown size={14} aria-hidden />
          </Button>
        }
      >
        {cohorts.map((other) => (
          <MenuItem
            key={other.id}
            checked={other === cohort}
            hint={String(other.members.length)}
            onSelect={() => void saveSetting(LIBRARY, COHORT_SETTING, other.id)}
          >
            {other.name}
          </MenuItem>
        ))}
        {cohort && <MenuSeparator />}
        <MenuItem icon={Plus} onSelect={() => void create()}>
          New cohort…
        </MenuItem>
        <MenuItem icon={FlaskConical} onSelect={() => void createDemo()}>
          Try the demo cohort
        </MenuItem>
        {cohort && (
          <>
            <MenuItem icon={FileText} onSelect={() => void exportPdf(cohort)}>
              Export PDF…
            </MenuItem>
            <MenuItem icon={Pencil} onSelect={() => void rename(cohort)}>
              Rename…
            </MenuItem>
            <MenuItem icon={Trash2} onSelect={() => void remove(cohort)}>
              Delete…
            </MenuItem>
          </>
        )}
      </Menu>
      {cohort?.simulated && <Badge tone="warning">Simulated</Badge>}
    </>
  );
}

export function NoCohort(): ReactElement {
  const job = useJob(DEMO_COHORT_JOB);
  const actions = job ? (
    <JobProgress job={job} />
  ) : (
    <>
      <Button icon={Plus} variant="primary" onClick={() => void create()}>
        New cohort
      </Button>
      <Button icon={FlaskConical} onClick={() => void createDemo()}>
        Try the demo cohort
      </Button>
    </>
  );
  return (
    <EmptyState icon={Users} title="Compare groups of recordings" actions={actions}>
      A cohort is a set of studies or files, each in a group. Compare their alpha, networks, bursts, GPFA and
      spikes, and have raters judge events blind. The demo is simulated.
    </EmptyState>
  );
}
