import { Columns3, Download, FolderOpen, Library, Sheet, Trash2, Users } from 'lucide-react';
import { type ReactElement, useId, useState } from 'react';
import type { z } from 'zod';
import { covariateNames, GROUP_COLUMN } from '../../../core/cohorts/groups.ts';
import { type Cohort, cohortsApi, type Member } from '../../../shared/cohorts/api.ts';
import { capitalised, counted } from '../../../shared/format.ts';
import { chooseFiles } from '../../files/choose.tsx';
import { RecordingChecklist } from '../../files/recording-checklist.tsx';
import { call, queryClient, queryOf } from '../../state/api.ts';
import { Button } from '../../ui/button.tsx';
import { askForText, Dialog, DialogActions, showDialog, showWarnings } from '../../ui/dialog.tsx';
import { Checkbox } from '../../ui/fields.tsx';
import { Card, EmptyState } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { notify } from '../../ui/toast.tsx';
import styles from './cohorts.module.css';
import { openMember } from './open-member.ts';
import { exportTable } from './table-card.tsx';

type From = z.input<typeof cohortsApi.add.input>['from'];

async function add(cohortId: string, from: From): Promise<void> {
  const { added, warnings } = await call(cohortsApi.add, { cohortId, from });
  notify(`Added ${counted(added, 'recording')}.`);
  showWarnings('About these recordings', warnings);
}

function StudiesDialog({ close }: { close(ids?: string[]): void }): ReactElement {
  const [ids, setIds] = useState<string[]>([]);
  return (
    <Dialog
      title="Add studies"
      onClose={() => close()}
      onSubmit={() => close(ids)}
      actions={<DialogActions action="Add" disabled={ids.length === 0} onCancel={close} />}
    >
      <RecordingChecklist value={ids} onChange={setIds} maxHeight={440} />
    </Dialog>
  );
}

function AddButtons({ cohortId }: { cohortId: string }): ReactElement {
  const addStudies = async (): Promise<void> => {
    const recordingIds = await showDialog<string[]>((close) => <StudiesDialog close={close} />);
    if (recordingIds) await add(cohortId, { recordingIds });
  };
  const addFolder = async (): Promise<void> => {
    const paths = await chooseFiles({ title: 'Add a folder of recordings', mode: 'folder' });
    if (paths.length > 0) await add(cohortId, { paths });
  };
  const addTable = async (): Promise<void> => {
    const [table] = await chooseFiles({
      title: 'Add a participants table',
      mode: 'file',
      extensions: ['tsv', 'csv', 'txt'],
    });
    if (table) await add(cohortId, { table });
  };
  return (
    <>
      <Button icon={Library} onClick={() => void addStudies()}>
        Add studies…
      </Button>
      <Button icon={FolderOpen} onClick={() => void addFolder()}>
        Add a folder…
      </Button>
      <Button icon={Sheet} onClick={() => void addTable()}>
        Add a table…
      </Button>
    </>
  );
}

/** Works on the newest list, so that a quick second edit does not undo the first. */
async function changeMembers(cohortId: string, change: (members: Member[]) => Member[]): Promise<void> {
  const { queryKey } = queryOf(cohortsApi.list, undefined);
  const cohorts = queryClient.setQueryData<Cohort[]>(queryKey, (all) =>
    all?.map((one) => (one.id === cohortId ? { ...one, members: change(one.members) } : one)),
  );
  await call(cohortsApi.update, { cohortId, members: cohorts?.find(({ id }) => id === cohortId)?.members });
}

const valueOf = (member: Member, column: string): string =>
  column === GROUP_COLUMN ? member.group : (member.covariates[column] ?? '');

function withValue(member: Member, column: string, value: string): Member {
  return column === GROUP_COLUMN
    ? { ...member, group: value }
    : { ...member, covariates: { ...member.covariates, [column]: value } };
}

export function MembersView({ cohort: { id, name, members } }: { cohort: Cohort }): ReactElement {
  const [ticked, setTicked] = useState<ReadonlySet<number>>(new Set());
  const groupList = useId();
  if (members.length === 0) {
    return (
      <EmptyState icon={Users} title="Add recordings" actions={<AddButtons cohortId={id} />}>
        Take studies from the library, with their corrections and marks; a folder of files; or a participants
        table with the columns “file” and “group”, whose other columns become covariates.
      </EmptyState>
    );
  }
  const columns = [GROUP_COLUMN, ...covariateNames(members)];
  const groups = Map.groupBy(members, ({ group }) => group);
  const set = (rows: ReadonlySet<number>, column: string, value: string): void =>
    void changeMembers(id, (all) =>
      all.map((member, row) => (rows.has(row) ? withValue(member, column, value) : member)),
    );

  const setGroup = async (): Promise<void> => {
    const group = await askForText({
      title: `The group of ${counted(ticked.size, 'recording')}`,
      label: 'Group',
      action: 'Set',
    });
    if (group === undefined) return;
    set(ticked, GROUP_COLUMN, group);
    setTicked(new Set());
  };
  const addCovariate = async (): Promise<void> => {
    const column = (
      await askForText({ title: 'Add a covariate', label: 'Name, such as age or side', action: 'Add' })
    )?.toLowerCase();
    if (column && !columns.includes(column)) set(new Set(members.keys()), column, '');
  };
  const removeTicked = (): void => {
    void changeMembers(id, (all) => all.filter((_, row) => !ticked.has(row)));
    setTicked(new Set());
  };
  const rows = members.map((member) => [
    'path' in member.origin ? member.origin.path : member.name,
    ...columns.map((column) => valueOf(member, column)),
  ]);

  return (
    <Card
      title={`${counted(members.length, 'recording')}: ${Array.from(groups, ([group, { length }]) => `${length} ${group || 'without a group'}`).join(', ')}`}
      actions={
        <div className="row">
          <AddButtons cohortId={id} />
        </div>
      }
    >
      <div className="row">
        <Button variant="quiet" onClick={() => setTicked(new Set(ticked.size > 0 ? [] : members.keys()))}>
          {ticked.size > 0 ? 'Tick none' : 'Tick all'}
        </Button>
        <Button
          variant="quiet"
          disabled={!groups.has('')}
          onClick={() => setTicked(new Set([...members.keys()].filter((row) => !members[row].group)))}
        >
          Tick those without a group
        </Button>
        <Button icon={Users} disabled={ticked.size === 0} onClick={() => void setGroup()}>
          Set group…
        </Button>
        <Button icon={Trash2} disabled={ticked.size === 0} onClick={removeTicked}>
          Remove
        </Button>
        <span className="grow" />
        <Button icon={Columns3} variant="quiet" onClick={() => void addCovariate()}>
          Add a covariate…
        </Button>
        <Button
          icon={Download}
          variant="quiet"
          onClick={() =>
            void exportTable({
              name: `${name} participants`,
              title: 'Members',
              columns: ['file', ...columns],
              rows,
            })
          }
        >
          Export
        </Button>
      </div>
      <datalist id={groupList}>
        {[...groups.keys()].map((group) => (
          <option key={group} value={group} />
        ))}
      </datalist>
      <Table
        label="Members"
        rows={members}
        isSelected={(_, row) => ticked.has(row)}
        columns={[
          {
            title: 'Recording',
            cell: (member, row) => (
              <Checkbox
                label={member.name}
                hint={rows[row][0]}
                value={ticked.has(row)}
                onChange={() => setTicked(ticked.symmetricDifference(new Set([row])))}
              />
            ),
          },
          ...columns.map((column) => ({
            title: capitalised(column),
            cell: (member: Member, row: number) => (
              <input
                key={`${member.name} ${valueOf(member, column)}`}
                type="text"
                className={styles.cell}
                aria-label={`${column} of ${member.name}`}
                list={column === GROUP_COLUMN ? groupList : undefined}
                defaultValue={valueOf(member, column)}
                onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
                onBlur={({ target }) =>
                  target.value.trim() !== valueOf(member, column) &&
                  set(new Set([row]), column, target.value.trim())
                }
              />
            ),
          })),
          {
            title: '',
            numeric: true,
            cell: (member) => (
              <Button variant="quiet" onClick={() => void openMember(member)}>
                Review
              </Button>
            ),
          },
        ]}
      />
    </Card>
  );
}
