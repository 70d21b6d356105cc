import { Download, Presentation, Trash2, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Point } from '../../../../core/space/affine.ts';
import { filesApi } from '../../../../shared/api/files.ts';
import { fmriApi, type ModelEntry } from '../../../../shared/fmri/api.ts';
import { mapFigure } from '../../../../shared/fmri/figures/map-figures.ts';
import { mapTitle, ruleText } from '../../../../shared/fmri/wording.ts';
import { counted } from '../../../../shared/format.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { chooseFiles, fileNameOf, saveWith } from '../../../files/choose.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { confirm } from '../../../ui/dialog.tsx';
import { Checkbox, Segmented } from '../../../ui/fields.tsx';
import { Card, Toolbar } from '../../../ui/layout.tsx';
import { notify } from '../../../ui/toast.tsx';
import styles from '../fmri.module.css';
import { type ShownMap, useFmriReading, useModels, useShownMap } from '../use-maps.ts';
import { BrainView } from './brain-view.tsx';
import { ClustersCard } from './clusters-card.tsx';
import { MapBanners, MapSelect, StatisticSwitch, ThresholdControls } from './map-controls.tsx';
import { FieldCard, ResponseCard } from './response-cards.tsx';
import { useCrosshair } from './use-crosshair.ts';
import { ZoneCard } from './zone-card.tsx';

const LAYOUTS = (['Three planes', 'Mosaic', '3D'] as const).map((value) => ({ value, label: value }));

export function MapsTab({ models: entries }: { models: ModelEntry[] }): ReactElement {
  const models = useModels(entries);
  const shown = useShownMap(models, 'shown');
  const { model, map } = shown;
  const [{ isRadiological = false }, read] = useFmriReading();
  const [atMm, moveTo] = useCrosshair(map, isRadiological);
  const [layout, setLayout] = useState(LAYOUTS[0].value);
  const [closeToMm, setCloseTo] = useState<Point>();
  const view = { model, map, atMm, isMosaic: layout === 'Mosaic', isRadiological, closeToMm };
  const jumpTo = (mm: Point): void => {
    moveTo(mm);
    if (closeToMm) setCloseTo(mm);
  };
  return (
    <>
      <div className={`row wrap ${styles.controls}`}>
        <MapSelect label="Map" models={models} shown={shown} slot="shown" />
        <StatisticSwitch shown={shown} slot="shown" />
        <ThresholdControls />
      </div>
      <Toolbar>
        <span className="grow" />
        <ModelButtons shown={shown} />
      </Toolbar>
      <MapBanners shown={shown} />
      <Card
        title={mapTitle(map)}
        span={8}
        caption={
          model.warnings.length > 0
            ? `See Checks for ${counted(model.warnings.length, 'warning')} about this model.`
            : undefined
        }
        actions={
          <>
            <Checkbox
              label="Radiological"
              hint="With the patient's left on the right, here and in the report"
              value={isRadiological}
              onChange={(value) => read({ isRadiological: value })}
            />
            <Segmented label="Layout" value={layout} choices={LAYOUTS} onChange={setLayout} />
            <IconButton
              icon={closeToMm ? ZoomOut : ZoomIn}
              label={closeToMm ? 'Show the whole brain' : 'Magnify around the crosshair'}
              disabled={layout === '3D'}
              onClick={() => setCloseTo(closeToMm ? undefined : atMm)}
            />
            <FigureActions
              title={mapTitle(map)}
              caption={`Thresholded at ${ruleText(map.rule)}.`}
              draw={() => mapFigure(view)}
            />
          </>
        }
      >
        <BrainView {...view} isVolume={layout === '3D'} onMove={moveTo} />
      </Card>
      <ClustersCard span={4} shown={shown} atMm={atMm} onPick={jumpTo} />
      <ResponseCard map={map} atMm={atMm} />
      <FieldCard shown={shown} atMm={atMm} />
      <ZoneCard shown={shown} atMm={atMm} onPick={jumpTo} />
    </>
  );
}

function ModelButtons({ shown: { id, key } }: { shown: ShownMap }): ReactElement {
  const studyId = useCurrent().study.id;
  const [{ rule }] = useFmriReading();
  const exportAll = async (): Promise<void> => {
    const [folder] = await chooseFiles({
      title: 'Export maps (NIfTI) and timing (BIDS, FSL) to a folder',
      mode: 'folder',
    });
    if (!folder) return;
    await call(fmriApi.export, { studyId, id, folder, rule });
    notify(`Saved the maps and timing in ${fileNameOf(folder)}.`, {
      label: 'Show',
      run: () => void call(filesApi.reveal, { path: folder }),
    });
  };
  const saveConferencePage = (): Promise<void> =>
    saveWith(
      { title: 'Save the page for the conference', name: 'EEG-fMRI conference', extensions: ['pdf'] },
      async (path) => ({ warnings: await call(fmriApi.conference, { studyId, path }) }),
    );
  const discard = async (): Promise<void> => {
    const question = {
      title: 'Discard these maps?',
      message: `The maps of ${key} leave the study and its report. The events stay.`,
      action: 'Discard',
      danger: true,
    };
    if (await confirm(question)) await call(fmriApi.discard, { studyId, id });
  };
  return (
    <>
      <Button icon={Presentation} onClick={() => void saveConferencePage()}>
        Conference page…
      </Button>
      <Button icon={Download} onClick={() => void exportAll()}>
        Export…
      </Button>
      <IconButton icon={Trash2} label="Discard these maps" onClick={() => void discard()} />
    </>
  );
}
