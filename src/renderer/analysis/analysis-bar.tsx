import { Play, SlidersHorizontal } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { Analysis } from '../../core/analysis.ts';
import { Button } from '../ui/button.tsx';
import { Banner } from '../ui/layout.tsx';
import { JobProgress } from './job-progress.tsx';
import { ParameterForm } from './parameter-form.tsx';
import type { AnalysisState } from './use-analysis.ts';

interface AnalysisBarProps<A extends Analysis> {
  /** From `useAnalysis`, or the same fields put together for a job with its own endpoint. */
  state: Pick<AnalysisState<A>, 'job' | 'error' | 'isOutdated' | 'settings' | 'setSettings'> & {
    analysis: Pick<A, 'title' | 'parameters'>;
  };
  /** The button's words, such as "Find spindles". */
  action: string;
  onRun(): void;
  /** One sentence on what it does. */
  description?: string;
  disabled?: boolean;
  omit?: readonly string[];
  /** Controls to the left of Settings. */
  children?: ReactNode;
}

/** The head of an analysis: one button, its progress and errors, and the settings folded away. */
export function AnalysisBar<A extends Analysis>({
  state,
  action,
  onRun,
  description,
  disabled,
  omit,
  children,
}: AnalysisBarProps<A>): ReactElement {
  const [isUnfolded, setUnfolded] = useState(false);
  const { analysis, job, error } = state;
  return (
    <section className="card" aria-label={analysis.title}>
      <div className="analysis-bar">
        <div className="grow">
          <h2>{analysis.title}</h2>
          {description && <p className="hint">{description}</p>}
        </div>
        {children}
        {Object.keys(analysis.parameters.shape).length > 0 && (
          <Button
            icon={SlidersHorizontal}
            variant="quiet"
            aria-expanded={isUnfolded}
            onClick={() => setUnfolded(!isUnfolded)}
          >
            Settings{' '}
          </Button>
        )}
        {job ? (
          <JobProgress job={job} />
        ) : (
          <Button icon={Play} variant="primary" disabled={disabled} onClick={() => onRun()}>
            {action}
          </Button>
        )}
      </div>
      {isUnfolded && (
        <ParameterForm
          schema={analysis.parameters}
          values={state.settings}
          onChange={state.setSettings}
          omit={omit}
        />
      )}
      {error && <Banner tone="danger">{error}</Banner>}
      {state.isOutdated && (
        <Banner tone="warning">
          The recording or its corrections have changed since this result. Run it again.
        </Banner>
      )}
    </section>
  );
}
