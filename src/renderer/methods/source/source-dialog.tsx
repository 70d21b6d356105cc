import { MapPin, Plus, Upload, X } from 'lucide-react';
import { type ReactElement, useCallback, useEffect, useRef, useState } from 'react';
import { ELECTRODE_FILE_ENDINGS } from '../../../core/formats/electrode-files.ts';
import type { ClassSource } from '../../../core/source/locate.ts';
import type { ClassOutcome, SourceResult } from '../../../core/source/source.analysis.ts';
import { classNameOf } from '../../../core/spikes/labels.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { SIDES_ASSUMED } from '../../../shared/fmri/wording.ts';
import { sourceApi } from '../../../shared/source/api.ts';
import { fieldsFigure, schematicFigure } from '../../../shared/source/figures/schematic.ts';
import {
  headlineOf,
  MOMENT_COLUMNS,
  momentRows,
  qualifyingSentences,
  schematicCaption,
  SOURCE_LIMITS,
} from '../../../shared/source/wording.ts';
import { FigureView } from '../../figures/figure-view.tsx';
import { chooseFiles } from '../../files/choose.tsx';
import { call, useApi } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Banner, Warnings } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { addImages } from '../fmri/setup/image-buttons.tsx';
import { LandmarksDialog } from './landmarks-dialog.tsx';
import { OnAnatomy } from './on-anatomy.tsx';
import styles from './source.module.css';
import type { SourceState } from './use-source.ts';
import { ZoneButton } from './zone-button.tsx';

const COLUMNS = MOMENT_COLUMNS.map((title, place) => ({
  title,
  numeric: place !== 0 && place !== 2,
  cell: (row: string[]) => row[place],
}));

function Schematic({ source, result }: { source: ClassSource; result: SourceResult }): ReactElement {
  const draw = useCallback<DrawFigure>(
    (palette, width) => schematicFigure(source, result, palette, width),
    [source, result],
  );
  return (
    <>
      <FigureView title="The source in a schematic head" draw={draw} />
      <p className="hint">{schematicCaption(source)}</p>
    </>
  );
}

function Fit({
  outcome,
  source,
  result,
}: {
  outcome: ClassOutcome;
  source: ClassSource;
  result: SourceResult;
}): ReactElement {
  const draw = useCallback<DrawFigure>(
    (palette, width) => fieldsFigure(source, result, palette, width),
    [source, result],
  );
  return (
    <div className={styles.fit}>
      <FigureView title="The measured and the modelled field" draw={draw} />
      <div className={styles.stack}>
        <Table label="Fits" columns={COLUMNS} rows={momentRows(source)} />
        <p>{qualifyingSentences(outcome, source, result).join(' ')}</p>
        <p className="hint">{SOURCE_LIMITS}</p>
      </div>
    </div>
  );
}

export function SourceDialog({
  label,
  state,
  onClose,
}: {
  label: string;
  state: SourceState;
  onClose(): void;
}): ReactElement {
  const { t1, digitisation, isRunning, error, t1Problem, fit } = state;
  const found = state.isOutdated ? null : state.found;
  const source = found?.outcome.source;
  const studyId = useCurrent().study.id;
  const { data: head, isLoading } = useApi(sourceApi.head, t1 && found?.result.toT1 ? { studyId, t1 } : null);
  const [isCorrecting, setCorrecting] = useState(false);
  const shownT1 = useRef(t1);
  useEffect(() => {
    if (shownT1.current !== t1) void fit();
    shownT1.current = t1;
  });
  const addPositions = async (): Promise<void> => {
    const [path] = await chooseFiles({
      title: 'Use digitised electrode positions',
      mode: 'file',
      extensions: ELECTRODE_FILE_ENDINGS,
    });
    if (path) await fit({ digitisation: await call(sourceApi.readPositions, { path }) });
  };
  const warnings = [
    ...(t1Problem ? [`${t1Problem} An average head stands in.`] : []),
    ...(head?.areSidesAssumed ? [SIDES_ASSUMED] : []),
    ...(found?.result.warnings ?? []),
  ];
  const actions = (
    <>
      <Button
        icon={digitisation ? X : Upload}
        variant="quiet"
        disabled={isRunning}
        onClick={() => void (digitisation ? fit({ digitisation: null }) : addPositions())}
      >
        {digitisation ? 'Drop the digitised positions' : 'Electrode positions…'}
      </Button>
      {t1 === null && (
        <Button
          icon={Plus}
          variant="quiet"
          disabled={isRunning}
          onClick={() => void addImages(studyId, 't1', 'file')}
        >
          Add a T1…
        </Button>
      )}
      {head && (
        <Button icon={MapPin} variant="quiet" disabled={isRunning} onClick={() => setCorrecting(true)}>
          Landmarks…
        </Button>
      )}
      <span className="grow" />
      <ZoneButton state={state} />
      <Button variant="primary" onClick={onClose}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog title={`Source of ${classNameOf(label)}`} size="large" actions={actions} onClose={onClose}>
      <div className={styles.stack}>
        {error && <Banner tone="danger">{error}</Banner>}
        <Warnings warnings={warnings} />
        <p role="status">
          <b>{isRunning ? 'Fitting…' : found && headlineOf(found.outcome)}</b>
        </p>
        {source && head && <OnAnatomy label={label} source={source} result={found.result} head={head} />}
        {source &&
          !head &&
          (isLoading ? (
            <p className="hint">Reading the T1…</p>
          ) : (
            <Schematic source={source} result={found.result} />
          ))}
        {source && <Fit {...found} source={source} />}
      </div>
      {isCorrecting && head && found && (
        <LandmarksDialog
          head={head}
          result={found.result}
          state={state}
          onClose={() => setCorrecting(false)}
        />
      )}
    </Dialog>
  );
}
