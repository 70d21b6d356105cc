import { type ReactElement, useState } from 'react';
import {
  AVERAGE,
  canShow,
  type CustomMontage,
  type Lead,
  montageLeads,
  NEIGHBOURS,
  usableMontage,
} from '../../../../core/eeg/montages.ts';
import { LIBRARY } from '../../../../shared/api/session.ts';
import { type DrawFigure, svgFigure } from '../../../../shared/figures/figure.ts';
import { drawHead, electrodePoint, HEAD_EXTENT, headFor } from '../../../../shared/figures/head.ts';
import { SvgPen } from '../../../../shared/figures/pen.ts';
import { DEFAULT_VIEW_SETTINGS } from '../../../../shared/review/view-settings.ts';
import { useView } from '../../../eeg/use-view.ts';
import { FigureView } from '../../../figures/figure-view.tsx';
import { useCurrent } from '../../../state/current.ts';
import { useSetting } from '../../../state/settings.ts';
import { Button } from '../../../ui/button.tsx';
import { Dialog, DialogActions, showDialog } from '../../../ui/dialog.tsx';
import { TextArea, TextField } from '../../../ui/fields.tsx';
import { Banner } from '../../../ui/layout.tsx';
import styles from './controls.module.css';
import { montageText, parseMontage } from './montage-text.ts';

const NONE: CustomMontage[] = [];
const HEAD_SIZE = 440;
const HELP = `A chain a line: Fp1-F7-T7 gives Fp1-F7 and F7-T7. Commas part single leads: F3-A1, C3-${AVERAGE}, Cz-${NEIGHBOURS}. A label with a dash goes in "quotes".`;

/** The reader's montages, which serve every study. */
export function useOwnMontages(): [CustomMontage[], (montages: CustomMontage[]) => void] {
  return useSetting(LIBRARY, 'montages', NONE);
}

export function showMontageEditor(): void {
  void showDialog((close) => <MontageEditor close={() => close()} />);
}

/** Starts from the montage on the screen. Saving under a new name makes a copy. */
function MontageEditor({ close }: { close(): void }): ReactElement {
  const { channels } = useCurrent().recording.header;
  const [view, change] = useView();
  const [own, save] = useOwnMontages();
  const start = usableMontage(view.montage, channels);
  const [name, setName] = useState(typeof start === 'string' ? `My montage ${own.length + 1}` : start.name);
  const [text, setText] = useState(() => montageText(montageLeads(start, channels)));

  const electrodes = [...new Set(channels.flatMap(({ electrode }) => electrode ?? []))];
  const { chains, unknown } = parseMontage(text, [
    ...electrodes,
    AVERAGE,
    NEIGHBOURS,
    ...channels.map(({ label }) => label),
  ]);
  const montage = { name: name.trim(), chains };
  const others = own.filter((other) => other.name !== montage.name);
  const finish = (montages: CustomMontage[], shown: typeof view.montage): void => {
    save(montages);
    change({ montage: shown, order: [] });
    close();
  };
  const actions = (
    <>
      {others.length < own.length && (
        <Button onClick={() => finish(others, DEFAULT_VIEW_SETTINGS.montage)}>Delete this montage</Button>
      )}
      <span className="grow" />
      <DialogActions
        action="Save and show"
        disabled={!montage.name || !canShow(montage, channels)}
        onCancel={close}
      />
    </>
  );
  const append = (electrode: string): void =>
    setText(/(^|[\n,-])\s*$/.test(text) ? text + electrode : `${text}-${electrode}`);
  return (
    <Dialog
      title="Edit montage"
      size="large"
      onClose={close}
      onSubmit={() => finish([...others, montage], montage)}
      actions={actions}
    >
      <div className={styles.editor}>
        <div className="stack grow">
          <TextField label="Name" value={name} onChange={setName} />
          <TextArea label="Chains" rows={11} hint={HELP} value={text} onChange={setText} />
          <div className="row">
            <Button onClick={() => setText(`${text.trimEnd()}\n`.trimStart())}>Start a chain</Button>
            <Button onClick={() => setText('')}>Clear</Button>
            <span className="hint">Click electrodes to lengthen the last chain.</span>
          </div>
          {unknown.length > 0 && (
            <Banner tone="warning">Not in this recording, so left out here: {unknown.join(', ')}.</Banner>
          )}
        </div>
        {electrodes.length > 0 && <ChainMap electrodes={electrodes} leads={chains.flat()} onPick={append} />}
      </div>
    </Dialog>
  );
}

function ChainMap({
  electrodes,
  leads,
  onPick,
}: {
  electrodes: string[];
  leads: Lead[];
  onPick(electrode: string): void;
}): ReactElement {
  const head = headFor(electrodes, HEAD_SIZE / 2, HEAD_SIZE / 2, HEAD_SIZE / 2 / HEAD_EXTENT);
  const draw: DrawFigure = (palette) => {
    const pen = new SvgPen();
    drawHead(pen, head, palette);
    for (const { active, reference } of leads) {
      pen.line(
        [active, reference ?? ''].flatMap((name) => electrodePoint(head, name) ?? [0, NaN]),
        { colour: palette.accent, width: 2 },
      );
    }
    return svgFigure(HEAD_SIZE, HEAD_SIZE, pen.elements);
  };
  return (
    <div className={styles.chainMap} style={{ width: HEAD_SIZE }} data-dense={electrodes.length > 40}>
      <FigureView title="The chains on the head" draw={draw} />
      {electrodes.map((electrode) => {
        const [left, top] = electrodePoint(head, electrode)!;
        return (
          <button
            key={electrode}
            type="button"
            tabIndex={-1}
            style={{ left, top }}
            onClick={() => onPick(electrode)}
          >
            {electrode}
          </button>
        );
      })}
    </div>
  );
}
