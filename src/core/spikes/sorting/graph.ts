/** The neighbour graph on which superparamagnetic clustering runs. */

const NEIGHBOURS = 11;

export interface Edge {
  a: number;
  b: number;
  length: number;
}

/** Mutual nearest neighbours, and the minimum spanning tree so that no point is left out. */
export function neighbourGraph(points: readonly Float32Array[]): Edge[] {
  const distances = distanceRows(points);
  const nearest = distances.map((row, point) => nearestIn(row, point));
  const mutual = nearest.flatMap((others, a) =>
    others.filter((b) => a < b && nearest[b].includes(a)).map((b) => [a, b]),
  );
  const isMutual = ([a, b]: number[]): boolean => nearest[a].includes(b) && nearest[b].includes(a);
  const pairs = [...mutual, ...spanningTree(distances).filter((pair) => !isMutual(pair))];
  return pairs.map(([a, b]) => ({ a, b, length: distances[a][b] }));
}

function distanceRows(points: readonly Float32Array[]): Float32Array[] {
  const rows = points.map(() => new Float32Array(points.length));
  points.forEach((from, a) => {
    for (let b = 0; b < a; b++) {
      const to = points[b];
      let squares = 0;
      for (let i = 0; i < from.length; i++) squares += (from[i] - to[i]) * (from[i] - to[i]);
      rows[a][b] = rows[b][a] = Math.sqrt(squares);
    }
  });
  return rows;
}

function nearestIn(distances: Float32Array, self: number): number[] {
  const nearest: number[] = [];
  for (let other = 0; other < distances.length; other++) {
    if (other === self || distances[other] >= distances[nearest[NEIGHBOURS - 1]]) continue;
    nearest.splice(nearest.findLastIndex((kept) => distances[kept] <= distances[other]) + 1, 0, other);
    nearest.length = Math.min(nearest.length, NEIGHBOURS);
  }
  return nearest;
}

/** Prim's algorithm. */
function spanningTree(distances: readonly Float32Array[]): number[][] {
  const outside = [...distances.keys()].slice(1);
  const closest = new Int32Array(distances.length);
  const reach = distances[0].slice();
  const pairs: number[][] = [];
  while (outside.length > 0) {
    let place = 0;
    for (let i = 1; i < outside.length; i++) if (reach[outside[i]] < reach[outside[place]]) place = i;
    const [joined] = outside.splice(place, 1);
    pairs.push([closest[joined], joined]);
    for (const other of outside) {
      if (distances[joined][other] >= reach[other]) continue;
      reach[other] = distances[joined][other];
      closest[other] = joined;
    }
  }
  return pairs;
}
