/** Places as the flat array that the planar geometry takes. */
export function flat(places) {
  return places.flatMap(([x, y, height = 0]) => [x, y, height]);
}

/** A closed, anticlockwise ring. */
export function box(west, south, east, north) {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south]
  ];
}

/** Whether a point is inside a ring of places in the plane, by the angle that the ring sweeps. */
export function windsAround(ring, x, y) {
  let angle = 0;
  for (let i = 0; i < ring.length; i++) {
    const [[ax, ay], [bx, by]] = [ring[i], ring[(i + 1) % ring.length]];
    angle += Math.atan2(
      (ax - x) * (by - y) - (ay - y) * (bx - x),
      (ax - x) * (bx - x) + (ay - y) * (by - y)
    );
  }
  return Math.round(angle / (2 * Math.PI)) % 2 !== 0;
}

/** The polygons of a GeoJSON geometry. */
export function polygonsIn({type, coordinates}) {
  return {Polygon: [coordinates], MultiPolygon: coordinates}[type] ?? [];
}

/** Whether a point is inside a GeoJSON geometry that is cut at 180, by the even-odd rule. */
export function covers(geometry, x, y) {
  return polygonsIn(geometry).some(
    (rings) => rings.filter((ring) => windsAround(ring, x, y)).length % 2 === 1
  );
}

/** Degrees from a point to the nearest edge of a geometry, in the plane. */
export function distanceToBorder(geometry, x, y) {
  let least = Infinity;
  for (const ring of polygonsIn(geometry).flat()) {
    for (let i = 1; i < ring.length; i++) {
      const [[ax, ay], [bx, by]] = [ring[i - 1], ring[i]];
      const along =
        ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
      const share = Math.min(Math.max(along || 0, 0), 1);
      least = Math.min(least, Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y));
    }
  }
  return least;
}

/** A mesh's triangles, each as three `[x, y]`. */
export function trianglesOf({places, indices}) {
  return Array.from({length: indices.length / 3}, (_, i) =>
    indices.slice(3 * i, 3 * i + 3).map((vertex) => places.slice(3 * vertex, 3 * vertex + 2))
  );
}

/** Signed: positive for an anticlockwise triangle. */
export function areaOf([[ax, ay], [bx, by], [cx, cy]]) {
  return ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
}

/** How many triangles cover a point. */
export function countLayers(triangles, x, y) {
  const point = [x, y];
  return triangles.filter(
    ([a, b, c]) =>
      areaOf([a, b, point]) > 0 && areaOf([b, c, point]) > 0 && areaOf([c, a, point]) > 0
  ).length;
}

/** A test of whether a point is within some degrees of the box around a geometry. */
export function nearnessTo(geometry) {
  const places = polygonsIn(geometry).flat(2);
  const [west, south] = [0, 1].map((axis) => Math.min(...places.map((place) => place[axis])));
  const [east, north] = [0, 1].map((axis) => Math.max(...places.map((place) => place[axis])));
  return (x, y, margin) => Math.max(west - x, x - east, south - y, y - north) <= margin;
}
