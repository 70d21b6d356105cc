import { Baby, Download, Ellipsis, Trash2, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import { ageAt, coversAge } from '../../../core/eeg/age.ts';
import { type MeasureName, MEASURES } from '../../../core/networks/measures.ts';
import byAge, { type NetworkByAge } from '../../../core/networks/network-age.analysis.ts';
import { ageRangeOf, type NetworkReference } from '../../../core/networks/reference.ts';
import {
  BY_AGE_HEADS,
  byAgeNote,
  byAgeRows,
  patientByAgeFigure,
  referenceTitle,
} from '../../../shared/networks/by-age.ts';
import { networkReferencesApi } from '../../../shared/networks/references-api.ts';
import { MEASURE_CHOICES } from '../../../shared/networks/wording.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { chooseFiles, saveWith } from '../../files/choose.tsx';
import { call, useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { goTo } from '../../state/place.ts';
import { useSetting } from '../../state/settings.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/dialog.tsx';
import { Segmented, Select } from '../../ui/fields.tsx';
import { Card, EmptyState, Warnings } from '../../ui/layout.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { TextTable } from './parts.tsx';
import { useMarks } from './use-marks.ts';

interface Listed {
  id: string;
  reference: NetworkReference;
}

async function importReference(): Promise<void> {
  const [path] = await chooseFiles({
    title: 'Import a network reference',
    mode: 'file',
    extensions: ['json'],
  });
  if (path) await call(networkReferencesApi.import, { path });
}

function exportReference({ id, reference }: Listed): Promise<void> {
  return saveWith(
    { title: 'Export the network reference', name: reference.name, extensions: ['json'] },
    (path) => call(networkReferencesApi.export, { id, path }),
  );
}

async function deleteReference({ id, reference }: Listed): Promise<void> {
  const message = `${reference.name} will be deleted for good. Results already made with it are kept.`;
  if (await confirm({ title: 'Delete this reference?', message, action: 'Delete', danger: true }))
    await call(networkReferencesApi.remove, { id });
}

/** Each state has a result of its own, from a reference in that state. */
export function AgePanel(): ReactElement {
  const { study, recording } = useCurrent();
  const ageYears = ageAt(study.patient.birthDate, recording.header.startTime);
  const references = useLoaded(networkReferencesApi.list, undefined);
  const [id, choose] = useSetting(recording.id, 'networks.reference', '');
  const chosen: Listed | undefined =
    references.find((listed) => listed.id === id) ??
    references.findLast(
      ({ reference }) => ageYears !== null && coversAge(...ageRangeOf(reference), ageYears),
    ) ??
    references.at(-1);
  const state = useAnalysis(byAge, chosen?.reference.settings.state);
  const { confirmed } = useMarks();
  return (
    <>
      <AnalysisBar
        state={state}
        action="Compare"
        description="This patient's graph measures among healthy people of the same age and state."
        disabled={!chosen}
        onRun={() => void state.start({ events: confirmed, reference: chosen!.reference, ageYears })}
      >
        {chosen && (
          <Select
            label="Reference"
            layout="inline"
            value={chosen.id}
            choices={references.map((listed) => ({
              value: listed.id,
              label: referenceTitle(listed.reference),
            }))}
            onChange={choose}
          />
        )}
        <Menu align="end" trigger={<IconButton icon={Ellipsis} label="Network references" />}>
          <MenuItem icon={Upload} onSelect={() => void importReference()}>
            Import a reference…
          </MenuItem>
          <MenuItem icon={Download} disabled={!chosen} onSelect={() => void exportReference(chosen!)}>
            Export this reference…
          </MenuItem>
          <MenuItem icon={Trash2} disabled={!chosen} onSelect={() => void deleteReference(chosen!)}>
            Delete this reference…
          </MenuItem>
        </Menu>
      </AnalysisBar>
      {state.run ? (
        <Comparison result={state.run.result} />
      ) : (
        <EmptyState
          icon={Baby}
          title={chosen ? 'Networks have not been compared' : 'No network reference yet'}
          actions={!chosen && <Button onClick={() => goTo('cohorts')}>Go to Cohorts</Button>}
        >
          {chosen
            ? "It needs the patient's age, and 100 s of clean EEG marked with the reference's state."
            : 'Networks change with age, so your laboratory needs its own baseline. Make a cohort of healthy people with their ages, compare its networks in one state, and press “Save as a reference”.'}
        </EmptyState>
      )}
    </>
  );
}

function Comparison({ result }: { result: NetworkByAge }): ReactElement {
  const [measure, setMeasure] = useSetting<MeasureName>(useCurrent().recording.id, 'networks.measure', 'cc');
  return (
    <>
      <Warnings warnings={result.warnings} />
      <div>
        <Segmented label="Method and band" value={measure} choices={MEASURE_CHOICES} onChange={setMeasure} />
      </div>
      <FigureCard
        title={`${MEASURES[measure].title} by age`}
        caption="Each dot is one person of the reference. Strength is a share of epochs; the rest are multiples of random graphs."
        draw={(palette, width) => patientByAgeFigure(result, measure, palette, width)}
      />
      <Card title="Among people of this age" caption={byAgeNote(result)}>
        <TextTable label="Among people of this age" heads={BY_AGE_HEADS} rows={byAgeRows(result)} />
      </Card>
    </>
  );
}
