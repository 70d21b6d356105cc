/** The one description of a mean discharge, from which every name, table and sentence about it is made. */
import { mirrorElectrode } from '../../eeg/electrodes.ts';
import type { Template } from '../template.ts';
import { type FieldExtent, fieldExtentOf } from './field-extent.ts';
import { type DischargeShape, shapeOf } from './shape.ts';

export interface DischargeDescription extends FieldExtent {
  shape: DischargeShape;
  /** Such as `left temporal sharp wave` or `generalised spike-and-wave`. */
  name: string;
  peakElectrode: string;
  /** The peak electrode in words. A field without a side names both of the pair: `Fp1 and Fp2`. */
  largestAt: string;
  /** Peak to trough at the peak electrode. */
  amplitudeUv: number;
}

export function describeDischarge(mean: Template): DischargeDescription {
  const [field, shape] = [fieldExtentOf(mean), shapeOf(mean)];
  const peakElectrode = mean.names[mean.target];
  const isSymmetric = field.side === 'bilateral' || field.side === 'generalised';
  const pair = [peakElectrode, mirrorElectrode(peakElectrode)].filter((name) => mean.names.includes(name));
  return {
    ...field,
    shape,
    name: nameOf(field, shape, peakElectrode),
    peakElectrode,
    largestAt: isSymmetric ? [...new Set(pair)].sort().join(' and ') : peakElectrode,
    amplitudeUv: peakToTroughUv(mean),
  };
}

export function peakToTroughUv({ waveforms, target }: Template): number {
  return Math.max(...waveforms[target]) - Math.min(...waveforms[target]);
}

function nameOf({ extent, side, region }: FieldExtent, shape: DischargeShape, channel: string): string {
  if (extent === 'generalised') return `generalised ${shape}`;
  if (!side || !region) return `${shape} at ${channel}`;
  const isLopsided = extent === 'bilateral' && side !== 'bilateral';
  return isLopsided ? `bilateral ${region} ${shape}, larger on the ${side}` : `${side} ${region} ${shape}`;
}
