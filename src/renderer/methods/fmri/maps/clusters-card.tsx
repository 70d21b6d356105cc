import type { ReactElement } from 'react';
import type { Site } from '../../../../core/anatomy/anatomy.ts';
import type { MapPeak } from '../../../../core/fmri/maps/clusters.ts';
import { placeAt } from '../../../../core/fmri/maps/response.ts';
import type { NamedCluster } from '../../../../core/fmri/maps/sites.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { type ReadMap, rulingKey } from '../../../../shared/fmri/findings.ts';
import {
  chanceText,
  lobeText,
  namingText,
  positionText,
  ruleText,
  statisticSymbol,
  volumeText,
} from '../../../../shared/fmri/wording.ts';
import { capitalised, counted, formatNumber, formatP } from '../../../../shared/format.ts';
import { Checkbox } from '../../../ui/fields.tsx';
import { Card } from '../../../ui/layout.tsx';
import { type Column, Table } from '../../../ui/table.tsx';
import styles from '../fmri.module.css';
import { type ShownMap, useFmriReading } from '../use-maps.ts';

const MOST_LISTED = 200;
const SUB_PEAKS_LISTED = 3;

/** A cluster's own peak, or one of the lower peaks that are listed under the cluster at the crosshair. */
interface PeakRow {
  at: MapPeak & Site;
  cluster: NamedCluster;
  index: number;
}

const isMain = ({ at, cluster }: PeakRow): boolean => at === cluster;

function columnsOf(map: ReadMap): Column<PeakRow>[] {
  const isChance = map.rule.clusterRule !== 'corrected' && map.chancePeaks !== undefined;
  return [
    {
      title: 'Where',
      cell: (row) => (
        <div className={isMain(row) ? styles.where : `${styles.where} ${styles.subPeak}`}>
          {capitalised(lobeText(row.at))} {row.at.change}
          <div className="hint">{row.at.region ?? positionText(row.at.peakMm)}</div>
        </div>
      ),
    },
    { title: statisticSymbol(map), numeric: true, cell: ({ at }) => formatNumber(at.peak) },
    {
      title: 'cm³',
      numeric: true,
      cell: (row) => isMain(row) && volumeText(map, row.cluster.members.length),
    },
    {
      title: isChance ? 'p' : 'p (FWE)',
      numeric: true,
      cell: (row) => (isChance ? chanceText(row.at.pChance) : isMain(row) && formatP(row.cluster.pFwe)),
    },
  ];
}

export function ClustersCard({
  span,
  shown: { map, model },
  atMm,
  onPick,
}: {
  span?: number;
  shown: ShownMap;
  atMm: Point;
  onPick(mm: Point): void;
}): ReactElement {
  const [{ rulings }, read] = useFmriReading();
  const { clusters, outsideBrain, concordance } = map;
  const outside =
    outsideBrain.length > 0 ? ` Left out: ${counted(outsideBrain.length, 'cluster')} outside the brain.` : '';
  if (clusters.length === 0) {
    return (
      <Card title="Clusters" span={span}>
        <p className="hint">
          No cluster passes {ruleText(map.rule)}. That does not rule out a response: few events, or much
          movement, can hide one.{outside}
        </p>
      </Card>
    );
  }
  const place = placeAt(map.fit, atMm);
  const opened = clusters.find(({ members }) => place !== null && members.includes(place));
  const rows = clusters.slice(0, MOST_LISTED).flatMap((cluster, index) =>
    [cluster, ...(cluster === opened ? cluster.subPeaks.slice(0, SUB_PEAKS_LISTED) : [])].map((at) => ({
      at,
      cluster,
      index,
    })),
  );
  const columns = columnsOf(map);
  if (concordance) {
    columns.push({
      title: 'In zone',
      cell: (row) => {
        const { inZone, distanceMm } = concordance.clusters[row.index];
        return (
          isMain(row) && (
            <Checkbox
              label={`Cluster ${row.index + 1} is in the zone`}
              layout="bare"
              hint={distanceMm === null ? undefined : `${formatNumber(distanceMm, 0)} mm from the zone`}
              value={inZone}
              onChange={(ruling) =>
                read({ rulings: { ...rulings, [rulingKey(map.kind, row.at.peakMm)]: ruling } })
              }
            />
          )
        );
      },
    });
  }
  return (
    <Card
      title={`Clusters (${clusters.length})`}
      span={span}
      caption={`The first holds the global maximum. ${namingText(model.brain)}${outside}`}
    >
      <div className={styles.clusters}>
        <Table
          label="Clusters"
          columns={columns}
          rows={rows}
          onPick={({ at }) => onPick(at.peakMm)}
          isSelected={(row) => (isMain(row) ? row.cluster === opened : row.at.peakMm === atMm)}
        />
      </div>
    </Card>
  );
}
