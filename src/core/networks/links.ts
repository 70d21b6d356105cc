/** A network's links as a flat list, which runs along the rows of its matrix's upper triangle. */
import { pairsOf } from '../stats/sampling.ts';
import { mean, type Numbers } from '../stats/descriptive.ts';

/** Each value is the share of epochs, from 0 to 1, in which two electrodes were significantly coupled. */
export interface Connectivity {
  electrodes: string[];
  matrix: number[][];
}

export interface Link {
  from: number;
  to: number;
  weight: number;
}

/** The share of links that strength, rGED and the head plot take as the strongest (Hu 2023, section 2.2.4). */
const STRONGEST_SHARE = 0.1;

export function linkCount(nodes: number): number {
  return (nodes * (nodes - 1)) / 2;
}

export function nodePairs(nodes: number): [number, number][] {
  return pairsOf(Array.from({ length: nodes }, (_, node) => node));
}

export function linksOf(matrix: readonly (readonly number[])[]): number[] {
  return matrix.flatMap((row, index) => row.slice(index + 1));
}

export function matrixOf(links: Numbers, nodes: number): number[][] {
  const matrix = Array.from({ length: nodes }, () => Array.from({ length: nodes }, () => 0));
  nodePairs(nodes).forEach(([from, to], link) => (matrix[from][to] = matrix[to][from] = links[link]));
  return matrix;
}

/** The strongest `share` of all possible links, strongest first. Ties go to the one that comes first. */
export function strongestLinks(matrix: readonly (readonly number[])[], share = STRONGEST_SHARE): Link[] {
  const links = nodePairs(matrix.length).map(([from, to]) => ({ from, to, weight: matrix[from][to] }));
  return links.sort((a, b) => b.weight - a.weight).slice(0, Math.max(1, Math.round(share * links.length)));
}

export function strengthOf(matrix: readonly (readonly number[])[]): number {
  return mean(strongestLinks(matrix).map(({ weight }) => weight));
}
