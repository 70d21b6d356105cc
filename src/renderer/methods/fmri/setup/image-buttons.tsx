import { Disc3, FolderOpen, Plus, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { fmriApi, type ImageView } from '../../../../shared/fmri/api.ts';
import { chooseFiles } from '../../../files/choose.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { confirm } from '../../../ui/dialog.tsx';
import { Banner, Warnings } from '../../../ui/layout.tsx';
import { chooseSeries } from './series-dialog.tsx';

export const IMAGE_EXTENSIONS = ['nii', 'gz', 'hdr'];

export async function addImages(
  studyId: string,
  kind: 'bold' | 't1',
  mode: 'file' | 'files' | 'folder',
): Promise<void> {
  const paths = await chooseFiles({
    title: kind === 't1' ? 'Add a T1' : 'Add BOLD runs',
    mode,
    extensions: IMAGE_EXTENSIONS,
  });
  if (paths.length > 0) await call(fmriApi.addImages, { studyId, kind, paths });
}

export function AddRunButtons({ variant = 'quiet' }: { variant?: 'primary' | 'quiet' }): ReactElement {
  const studyId = useCurrent().study.id;
  const ending = variant === 'quiet' ? '…' : '';
  const secondary = variant === 'quiet' ? 'quiet' : 'plain';
  return (
    <>
      <Button icon={Plus} variant={variant} onClick={() => void addImages(studyId, 'bold', 'files')}>
        Add BOLD runs{ending}
      </Button>
      <Button icon={Disc3} variant={secondary} onClick={() => void chooseSeries(studyId)}>
        Add from DICOM{ending}
      </Button>
      <Button icon={FolderOpen} variant={secondary} onClick={() => void addImages(studyId, 'bold', 'folder')}>
        Add a folder of volumes{ending}
      </Button>
    </>
  );
}

export function RemoveImageButton({ image: { id, name } }: { image: ImageView }): ReactElement {
  const studyId = useCurrent().study.id;
  const remove = async (): Promise<void> => {
    const question = {
      title: `Remove ${name}?`,
      message: 'It leaves the study. The files that it came from, and maps already made, stay.',
      action: 'Remove',
      danger: true,
    };
    if (await confirm(question)) await call(fmriApi.removeImage, { studyId, id });
  };
  return <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => void remove()} />;
}

/** What is wrong with an image's file, with the button that finds it again. */
export function ImageBanners({ image }: { image: ImageView }): ReactElement {
  const studyId = useCurrent().study.id;
  const relink = async (): Promise<void> => {
    const [path] = await chooseFiles({
      title: `Find ${image.name}`,
      mode: image.seriesId ? 'folder' : 'file',
      extensions: IMAGE_EXTENSIONS,
    });
    if (path) await call(fmriApi.relink, { studyId, id: image.id, path });
  };
  return (
    <>
      {image.fileProblem && (
        <Banner tone="danger" actions={<Button onClick={() => void relink()}>Relink…</Button>}>
          {image.fileProblem}
        </Banner>
      )}
      <Warnings warnings={[...(image.notes ?? []), ...image.warnings]} />
    </>
  );
}
