import { Waypoints } from 'lucide-react';
import type { ReactElement } from 'react';
import { NETWORK_STATES, type NetworkState } from '../../../core/networks/epochs.ts';
import type { MeasureName } from '../../../core/networks/measures.ts';
import surveyAnalysis, { type NetworkSurvey } from '../../../core/networks/network-survey.analysis.ts';
import { MEASURE_CHOICES, STATE_TITLES } from '../../../shared/networks/wording.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { useCurrent } from '../../state/current.ts';
import { useSetting } from '../../state/settings.ts';
import { Segmented } from '../../ui/fields.tsx';
import { Banner, EmptyState } from '../../ui/layout.tsx';
import { NetworkView } from './network-view.tsx';
import { useMarks } from './use-marks.ts';

export function SurveyPanel(): ReactElement {
  const state = useAnalysis(surveyAnalysis);
  const { confirmed } = useMarks();
  return (
    <>
      <AnalysisBar
        state={state}
        action="Measure networks"
        description="How often each pair of electrodes is coupled at a lag, beyond chance."
        onRun={() => void state.start({ events: confirmed })}
      />
      {state.run ? (
        <Survey survey={state.run.result} />
      ) : (
        <EmptyState icon={Waypoints} title="Networks have not been measured">
          One run measures cross-correlation and the weighted phase lag index (wPLI) in four bands. It needs a
          referential recording with 100 s free of artefact. Mark wakefulness and sleep in Review, or import
          sleep stages, to get a network for each.
        </EmptyState>
      )}
    </>
  );
}

function Survey({ survey }: { survey: NetworkSurvey }): ReactElement {
  const { id } = useCurrent().recording;
  const [measure, setMeasure] = useSetting<MeasureName>(id, 'networks.measure', 'cc');
  const [wanted, setState] = useSetting<NetworkState>(id, 'networks.state', 'any');
  const surveyed = new Set([...survey.networks, ...survey.missing].map(({ state }) => state));
  const state = surveyed.has(wanted) ? wanted : 'any';
  const states = NETWORK_STATES.filter((value) => surveyed.has(value)).map((value) => ({
    value,
    label: STATE_TITLES[value],
  }));
  const isChosen = (item: { measure: MeasureName; state: NetworkState }): boolean =>
    item.measure === measure && item.state === state;
  const network = survey.networks.find(isChosen);
  return (
    <>
      <div className="row wrap">
        <Segmented label="Method and band" value={measure} choices={MEASURE_CHOICES} onChange={setMeasure} />
        <span className="grow" />
        <Segmented label="State" value={state} choices={states} onChange={setState} />
      </div>
      {network ? (
        <NetworkView network={network} survey={survey} />
      ) : (
        <Banner>
          {survey.missing.find(isChosen)?.reason}
          {state !== 'any' && ' Mark the state in Review, then measure again.'}
        </Banner>
      )}
    </>
  );
}
