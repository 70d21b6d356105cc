import { AudioWaveform, BookOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import alpha from '../../../core/alpha/alpha.analysis.ts';
import { HANDEDNESSES } from '../../../core/alpha/alpha-index.ts';
import { agesText } from '../../../core/alpha/reference.ts';
import type { ParametersOf } from '../../../core/analysis.ts';
import { ageAt } from '../../../core/eeg/age.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { useConfirmed } from '../../analysis/use-confirmed.ts';
import { useCurrent } from '../../state/current.ts';
import { Button } from '../../ui/button.tsx';
import { Select } from '../../ui/fields.tsx';
import { EmptyState, Warnings } from '../../ui/layout.tsx';
import { ComponentsView } from './components-view.tsx';
import { NormalityView } from './normality-view.tsx';
import { showReferences } from './references-dialog.tsx';
import { SpectraView } from './spectra-view.tsx';
import { useReference } from './use-reference.ts';

export const ALPHA_VIEWS = ['Alpha normality', 'Spectra', 'Components'] as const;

export default function Alpha({ view }: { view: (typeof ALPHA_VIEWS)[number] }): ReactElement {
  const state = useAnalysis(alpha);
  const events = useConfirmed();
  const { study, recording } = useCurrent();
  const studyAge = ageAt(study.patient.birthDate, recording.header.startTime);
  const ageYears = state.settings.age ?? studyAge;
  const { references, chosen, choose } = useReference(ageYears);
  const { run } = state;

  const measure = (overrides?: Partial<ParametersOf<typeof alpha>>, { reference } = chosen): void => {
    void state.start({ events, reference, ageYears: studyAge }, overrides);
  };
  // Component numbers mean something only for the run on which the reader chose them.
  const isOfThisVersion = run?.version === alpha.version;
  const isSameDecomposition =
    run &&
    isOfThisVersion &&
    !state.isOutdated &&
    run.parameters.rejectElectrodes === (state.settings.rejectElectrodes ?? true);
  const overrules = isSameDecomposition
    ? { removeComponents: run.parameters.removeComponents, keepComponents: run.parameters.keepComponents }
    : {};

  return (
    <>
      <AnalysisBar
        state={state}
        action="Measure background"
        description="Eyes-closed EEG, cleared of artefact and compared with healthy people."
        omit={['removeComponents', 'keepComponents', 'handedness']}
        onRun={() => measure(overrules)}
      >
        <Select
          label="Handedness"
          layout="inline"
          value={state.settings.handedness ?? 'unknown'}
          choices={HANDEDNESSES.map((value) => ({ value, label: value }))}
          onChange={(handedness) => {
            state.setSettings({ ...state.settings, handedness });
            if (run) measure({ ...overrules, handedness });
          }}
        />
        <Select
          label="Reference"
          layout="inline"
          value={chosen}
          choices={references.map((listed) => ({
            value: listed,
            label: [listed.reference.name, agesText(listed.reference)].filter(Boolean).join(', '),
          }))}
          onChange={(listed) => {
            choose(listed.id);
            if (run) measure(overrules, listed);
          }}
        />
        <Button icon={BookOpen} variant="quiet" onClick={() => void showReferences()}>
          References
        </Button>
      </AnalysisBar>
      <Warnings warnings={run?.result.warnings} />
      {!run && (
        <EmptyState icon={AudioWaveform} title="The background has not been measured">
          Gives the posterior rhythm, band power, asymmetry and an alpha score among healthy people. The score
          needs 40 s of clean, waking EEG with closed eyes. Stretches marked “eyes closed” are used if there
          are any; otherwise they are proposed.
        </EmptyState>
      )}
      {run && view === 'Alpha normality' && (
        <NormalityView
          result={run.result}
          ageYears={ageYears}
          onForce={() => measure({ ...overrules, eyes: 'whole' })}
        />
      )}
      {run && view === 'Spectra' && <SpectraView result={run.result} />}
      {run && view === 'Components' && (
        <ComponentsView
          key={run.id}
          run={run}
          isBusy={Boolean(state.job) || state.isOutdated}
          onApply={isOfThisVersion ? measure : undefined}
        />
      )}
    </>
  );
}
