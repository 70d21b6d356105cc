import { type ReactElement, useCallback, useMemo, useState } from 'react';
import type { ClassSource } from '../../../core/source/locate.ts';
import type { SourceResult } from '../../../core/source/source.analysis.ts';
import { type Point, transform } from '../../../core/space/affine.ts';
import { classNameOf } from '../../../core/spikes/labels.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { fmriApi } from '../../../shared/fmri/api.ts';
import { kindOfSet } from '../../../shared/fmri/event-sets.ts';
import { threePlanes } from '../../../shared/fmri/figures/tiles.ts';
import { oneForEachKind, readModels, type StudyFinding } from '../../../shared/fmri/findings.ts';
import { orientationText, siteText } from '../../../shared/fmri/wording.ts';
import { capitalised, formatNumber } from '../../../shared/format.ts';
import { againstBold, type ClusterDistance } from '../../../shared/source/against-bold.ts';
import type { HeadImage } from '../../../shared/source/api.ts';
import { anatomyFigure } from '../../../shared/source/figures/on-anatomy.ts';
import { shownFit } from '../../../shared/source/wording.ts';
import { sourceInT1 } from '../../../shared/source/zone.ts';
import { FigureActions, FigureView } from '../../figures/figure-view.tsx';
import { useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { type Column, Table } from '../../ui/table.tsx';
import { useFmriReading, useModels } from '../fmri/use-maps.ts';

const COLUMNS: Column<ClusterDistance>[] = [
  { title: 'BOLD cluster', cell: ({ cluster }) => `${capitalised(siteText(cluster))} ${cluster.change}` },
  { title: 'To its peak (mm)', numeric: true, cell: ({ toPeakMm }) => formatNumber(toPeakMm, 0) },
  { title: 'To its edge (mm)', numeric: true, cell: ({ toEdgeMm }) => formatNumber(toEdgeMm, 0) },
];

/** The newest map of a class that was made with a T1. */
function useFinding(label: string): StudyFinding | undefined {
  const models = useModels(useLoaded(fmriApi.overview, { studyId: useCurrent().study.id }).models);
  const [reading] = useFmriReading();
  const newest = models.findLast(
    ({ model }) => model.toT1 && model.chosen.some((name) => kindOfSet(name) === label),
  );
  const [key, model] = [newest?.key, newest?.model];
  return useMemo(
    () =>
      model && oneForEachKind(readModels([{ key: key!, model }], reading)).find(({ f }) => f.kind === label),
    [key, model, reading, label],
  );
}

/** The source over the T1, with its class's BOLD clusters. Picking a cluster cuts the slices through it. */
export function OnAnatomy(props: {
  label: string;
  source: ClassSource;
  result: SourceResult;
  head: HeadImage;
}): ReactElement {
  const { label, source, result, head } = props;
  const [{ isRadiological }] = useFmriReading();
  const finding = useFinding(label);
  const centreMm = useMemo(() => sourceInT1(source, result)!, [source, result]);
  const bold = useMemo(() => finding && againstBold(finding, centreMm), [finding, centreMm]);
  const [picked, setPicked] = useState<Point | null>(null);
  const draw = useCallback<DrawFigure>(
    (_, width) => {
      const throughMm = picked && finding ? transform(finding.model.toT1!, picked) : centreMm;
      return anatomyFigure(
        { backdrop: head.picture, overlay: bold?.overlay },
        threePlanes(head.picture.grid, throughMm, isRadiological),
        {
          region: { centreMm, radiusMm: shownFit(source).uncertaintyMm },
          crosshairMm: source.claim === 'point' || picked ? throughMm : undefined,
          electrodesMm: result.placesMm.map((mm) => transform(result.toT1!, mm)),
        },
        width,
      );
    },
    [head, bold, finding, picked, centreMm, source, result, isRadiological],
  );
  const title = `Source of ${classNameOf(label)} over the T1`;
  const caption = `Green is the source's region of uncertainty, and pink the electrodes near each slice. ${orientationText(isRadiological)}`;
  return (
    <>
      <FigureView title={title} draw={draw} />
      <div className="row">
        <p className="hint grow">
          {caption} {bold?.distances.length === 0 && 'Its BOLD map has no cluster.'}
        </p>
        <FigureActions title={title} caption={caption} draw={draw} />
      </div>
      {bold && bold.distances.length > 0 && (
        <Table
          label="Distances to the BOLD clusters"
          columns={COLUMNS}
          rows={bold.distances}
          maxHeight={140}
          isSelected={({ cluster }) => cluster.peakMm === picked}
          onPick={({ cluster }) => setPicked(cluster.peakMm === picked ? null : cluster.peakMm)}
        />
      )}
    </>
  );
}
