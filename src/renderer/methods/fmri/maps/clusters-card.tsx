import { type ReactElement, useMemo } from 'react';
import type { Cluster, ThresholdedMap } from '../../../../core/fmri/maps/clusters.ts';
import { clusterKey, type Concordance } from '../../../../core/fmri/maps/concordance.ts';
import { placeAt } from '../../../../core/fmri/maps/response.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { brainMiddleMm } from '../../../../shared/fmri/figures/layers.ts';
import { positionText, ruleText, sideOf, statisticSymbol } from '../../../../shared/fmri/wording.ts';
import { formatNumber, formatP } from '../../../../shared/format.ts';
import { Checkbox } from '../../../ui/fields.tsx';
import { Card } from '../../../ui/layout.tsx';
import { type Column, Table } from '../../../ui/table.tsx';
import styles from '../fmri.module.css';
import { useReading } from '../use-maps.ts';

const MOST_LISTED = 200;

export function ClustersCard({
  span,
  map,
  concordance,
  atMm,
  onPick,
}: {
  span?: number;
  map: ThresholdedMap;
  concordance: Concordance | null;
  atMm: Point;
  onPick(mm: Point): void;
}): ReactElement {
  const [{ rule, rulings }, read] = useReading();
  const middleMm = useMemo(() => brainMiddleMm(map.fit), [map.fit]);
  const place = placeAt(map.fit, atMm);
  if (map.clusters.length === 0) {
    return (
      <Card title="Clusters" span={span}>
        <p className="hint">
          No cluster passes {ruleText(rule)}. That does not rule out a response: few events, or much movement,
          can hide one.
        </p>
      </Card>
    );
  }
  const columns: Column<Cluster>[] = [
    {
      title: 'Peak (mm)',
      cell: ({ peakMm, change }) => (
        <>
          {sideOf(peakMm, middleMm)} {change}
          <div className="hint">{positionText(peakMm)}</div>
        </>
      ),
    },
    { title: statisticSymbol(map), numeric: true, cell: ({ peak }) => formatNumber(peak) },
    { title: 'Voxels', numeric: true, cell: ({ members }) => formatNumber(members.length) },
    { title: 'p (FWE)', numeric: true, cell: ({ pFwe }) => formatP(pFwe) },
  ];
  if (concordance) {
    columns.push({
      title: 'In zone',
      cell: ({ peakMm }, index) => {
        const { inZone, distanceMm } = concordance.clusters[index];
        return (
          <Checkbox
            label={`Cluster ${index + 1} is in the zone`}
            layout="bare"
            hint={`${formatNumber(distanceMm, 0)} mm from the zone`}
            value={inZone}
            onChange={(ruling) => read({ rulings: { ...rulings, [clusterKey(peakMm)]: ruling } })}
          />
        );
      },
    });
  }
  return (
    <Card
      title={`Clusters (${map.clusters.length})`}
      span={span}
      caption="The first holds the global maximum. Click one to move the crosshair."
    >
      <div className={styles.clusters}>
        <Table
          label="Clusters"
          columns={columns}
          rows={map.clusters.slice(0, MOST_LISTED)}
          onPick={({ peakMm }) => onPick(peakMm)}
          isSelected={({ members }) => place !== null && members.includes(place)}
        />
      </div>
    </Card>
  );
}
