import { ArrowDown, ArrowUp, Pencil, Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { type ChosenFigure, reportApi } from '../../../shared/api/report.ts';
import { inChosenOrder } from '../../../shared/report.ts';
import { call, useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { IconButton } from '../../ui/button.tsx';
import { confirm, Dialog, DialogActions, showDialog } from '../../ui/dialog.tsx';
import { TextArea, TextField } from '../../ui/fields.tsx';
import { Card } from '../../ui/layout.tsx';
import type { DraftProps } from './laboratory-wording.tsx';

export function FigureList({ draft, onChange }: DraftProps): ReactElement {
  const studyId = useCurrent().study.id;
  const figures = inChosenOrder(useLoaded(reportApi.figures, { studyId }), draft.figureOrder);
  const move = (from: number, to: number): void => {
    const ids = figures.map(({ id }) => id);
    onChange({ ...draft, figureOrder: ids.with(from, ids[to]).with(to, ids[from]) });
  };
  const edit = (figure: ChosenFigure): void =>
    void showDialog((close) => <CaptionDialog studyId={studyId} figure={figure} close={() => close()} />);
  const remove = async ({ id, title }: ChosenFigure): Promise<void> => {
    if (await confirm({ title: 'Remove this figure?', message: title, action: 'Remove', danger: true })) {
      await call(reportApi.removeFigure, { studyId, id });
    }
  };
  return (
    <Card
      title="Your figures"
      caption="“Add to report”, on the EEG page and on every plot, puts a figure here."
    >
      {figures.map((figure, index) => (
        <div key={figure.id} className="row" role="group" aria-label={figure.title}>
          <span className="grow truncate">
            {index + 1}. {figure.title}
          </span>
          <span>
            <IconButton icon={Pencil} label="Edit the caption" onClick={() => edit(figure)} />
            <IconButton
              icon={ArrowUp}
              label="Move up"
              disabled={index === 0}
              onClick={() => move(index, index - 1)}
            />
            <IconButton
              icon={ArrowDown}
              label="Move down"
              disabled={index === figures.length - 1}
              onClick={() => move(index, index + 1)}
            />
            <IconButton icon={Trash2} label="Remove" onClick={() => void remove(figure)} />
          </span>
        </div>
      ))}
    </Card>
  );
}

function CaptionDialog({
  studyId,
  figure,
  close,
}: {
  studyId: string;
  figure: ChosenFigure;
  close(): void;
}): ReactElement {
  const [title, setTitle] = useState(figure.title);
  const [caption, setCaption] = useState(figure.caption);
  const apply = (): void =>
    void call(reportApi.editFigure, { studyId, id: figure.id, title, caption }).then(close);
  return (
    <Dialog
      title="Caption"
      onClose={close}
      onSubmit={apply}
      actions={<DialogActions action="Apply" onCancel={close} />}
    >
      <TextField label="Title" value={title} onChange={setTitle} />
      <TextArea label="Description" value={caption} onChange={setCaption} />
    </Dialog>
  );
}
