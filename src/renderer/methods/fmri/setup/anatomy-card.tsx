import { Plus, Trash2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { fmriApi, type FmriOverview } from '../../../../shared/fmri/api.ts';
import { chooseFiles } from '../../../files/choose.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { confirm } from '../../../ui/dialog.tsx';
import { Card } from '../../../ui/layout.tsx';
import { addImages, IMAGE_EXTENSIONS, ImageBanners, RemoveImageButton } from './image-buttons.tsx';
import { geometryText } from './run-panel.tsx';

function Source({ text, children }: { text: string; children: ReactNode }): ReactElement {
  return (
    <div className="row">
      <p className="hint grow">{text}</p>
      {children}
    </div>
  );
}

function AddButton({ what, onClick }: { what: string; onClick(): Promise<void> }): ReactElement {
  return (
    <Button icon={Plus} variant="quiet" onClick={() => void onClick()}>
      Add {what}…
    </Button>
  );
}

export function AnatomyCard({ t1, atlas, hasSegmentation }: FmriOverview): ReactElement {
  const studyId = useCurrent().study.id;
  const addAtlas = async (): Promise<void> => {
    const [path] = await chooseFiles({
      title: 'Choose a folder with a T1 template, its labels and their names',
      mode: 'folder',
    });
    if (path) await call(fmriApi.setAtlas, { path });
  };
  const removeAtlas = async (): Promise<void> => {
    const message = 'New maps of every study will be named without it. Maps already made keep their names.';
    if (await confirm({ title: 'Remove the atlas?', message, action: 'Remove', danger: true }))
      await call(fmriApi.setAtlas, { path: null });
  };
  const addSegmentation = async (): Promise<void> => {
    const extensions = [...IMAGE_EXTENSIONS, 'mgz', 'mgh'];
    const [path] = await chooseFiles({
      title: 'Add FreeSurfer or SynthSeg labels of the T1',
      mode: 'file',
      extensions,
    });
    if (path) await call(fmriApi.setSegmentation, { studyId, path });
  };
  return (
    <Card title="Anatomy">
      <Source
        text={
          t1 ? `${t1.name}: ${geometryText(t1)}.` : 'Without a T1, maps are shown over the mean BOLD image.'
        }
      >
        {t1 ? (
          <RemoveImageButton image={t1} />
        ) : (
          <AddButton what="a T1" onClick={() => addImages(studyId, 't1', 'file')} />
        )}
      </Source>
      {t1 && <ImageBanners image={t1} />}
      <Source
        text={
          atlas
            ? `The atlas “${atlas}” serves new maps of every study.`
            : 'Without an atlas, lobes are approximate.'
        }
      >
        {atlas ? (
          <IconButton icon={Trash2} label="Remove the atlas" onClick={() => void removeAtlas()} />
        ) : (
          <AddButton what="an atlas" onClick={addAtlas} />
        )}
      </Source>
      {t1 && (
        <Source
          text={
            hasSegmentation
              ? 'The patient’s own segmentation names the clusters.'
              : 'Near a lesion, the patient’s own labels are better.'
          }
        >
          {hasSegmentation ? (
            <IconButton
              icon={Trash2}
              label="Remove the segmentation"
              onClick={() => void call(fmriApi.setSegmentation, { studyId, path: null })}
            />
          ) : (
            <AddButton what="a segmentation" onClick={addSegmentation} />
          )}
        </Source>
      )}
    </Card>
  );
}
