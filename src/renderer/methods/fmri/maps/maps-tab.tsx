import { Download, Trash2 } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { concordanceOf } from '../../../../core/fmri/maps/concordance.ts';
import { filesApi } from '../../../../shared/api/files.ts';
import { fmriApi, type ModelEntry } from '../../../../shared/fmri/api.ts';
import { mapFigure } from '../../../../shared/fmri/figures/map-figures.ts';
import { zoneSpheres } from '../../../../shared/fmri/model.ts';
import { mapTitle, ruleText } from '../../../../shared/fmri/wording.ts';
import { counted } from '../../../../shared/format.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { chooseFiles, fileNameOf } from '../../../files/choose.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { confirm } from '../../../ui/dialog.tsx';
import { Segmented } from '../../../ui/fields.tsx';
import { Card } from '../../../ui/layout.tsx';
import { notify } from '../../../ui/toast.tsx';
import styles from '../fmri.module.css';
import { type ShownMap, useModels, useReading, useShownMap } from '../use-maps.ts';
import { BrainView } from './brain-view.tsx';
import { ClustersCard } from './clusters-card.tsx';
import { MapBanners, MapSelect, StatisticSwitch, ThresholdControls } from './map-controls.tsx';
import { FieldCard, ResponseCard } from './response-cards.tsx';
import { useCrosshair } from './use-crosshair.ts';
import { ZoneCard } from './zone-card.tsx';

const LAYOUTS = [
  { value: false, label: 'Three planes' },
  { value: true, label: 'Mosaic' },
];

export function MapsTab({ models: entries }: { models: ModelEntry[] }): ReactElement {
  const models = useModels(entries);
  const shown = useShownMap(models, 'shown');
  const { model, map } = shown;
  const [reading] = useReading();
  const zone = useMemo(() => zoneSpheres(reading.zone), [reading.zone]);
  const [atMm, moveTo] = useCrosshair(map);
  const [isMosaic, setMosaic] = useState(false);
  const view = { backdrop: model.backdrop, map, zone, atMm, isMosaic };
  const concordance = concordanceOf(map, zone, reading.rulings);
  return (
    <>
      <div className={`row wrap ${styles.controls}`}>
        <MapSelect label="Map" models={models} shown={shown} slot="shown" />
        <StatisticSwitch shown={shown} slot="shown" />
        <ThresholdControls />
        <span className="grow" />
        <ModelButtons shown={shown} />
      </div>
      <MapBanners shown={shown} />
      <Card
        title={mapTitle(map)}
        span={8}
        caption={
          model.warnings.length > 0
            ? `See Motion and design for ${counted(model.warnings.length, 'warning')} about this model.`
            : undefined
        }
        actions={
          <>
            <Segmented label="Layout" value={isMosaic} choices={LAYOUTS} onChange={setMosaic} />
            <FigureActions
              title={mapTitle(map)}
              caption={`Thresholded at ${ruleText(reading.rule)}.`}
              draw={() => mapFigure(view)}
            />
          </>
        }
      >
        <BrainView {...view} onMove={moveTo} />
      </Card>
      <div className={styles.side}>
        <ClustersCard map={map} concordance={concordance} atMm={atMm} onPick={moveTo} />
        <ZoneCard modelId={shown.id} concordance={concordance} atMm={atMm} onPick={moveTo} />
      </div>
      <ResponseCard map={map} atMm={atMm} />
      <FieldCard shown={shown} atMm={atMm} />
    </>
  );
}

function ModelButtons({ shown: { id, key } }: { shown: ShownMap }): ReactElement {
  const studyId = useCurrent().study.id;
  const [{ rule }] = useReading();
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
      <Button icon={Download} onClick={() => void exportAll()}>
        Export…
      </Button>
      <IconButton icon={Trash2} label="Discard these maps" onClick={() => void discard()} />
    </>
  );
}
