import {seededRandom} from '../city/plan';
import {CITIES} from './cities';

/** Degrees. Cities farther apart than this have no road between them. */
const LONGEST_ROAD = 19;
const ROADS_A_CITY = 5;

/**
 * Places that crowd around cities, and along winding roads between neighbouring ones: longitude,
 * latitude and height for each. Its share runs from 0 in the country to 1 in a city's centre.
 */
export function scatterPlaces(count: number): {places: Float64Array; shares: Float32Array} {
  const random = seededRandom(7);
  const roads = CITIES.flatMap(({place: from}) => {
    const lengthTo = (to: number[]): number => Math.hypot(to[0] - from[0], to[1] - from[1]);
    return CITIES.map(({place}) => place)
      .sort((a, b) => lengthTo(a) - lengthTo(b))
      .filter((to, rank) => rank <= ROADS_A_CITY && lengthTo(to) < LONGEST_ROAD)
      .map((to) => ({from, to, bend: random(-0.12, 0.12)}));
  });
  const places = new Float64Array(3 * count);
  const shares = new Float32Array(count);
  for (let i = 0; i < count; i++) {
    const {from, to, bend} = roads[i % roads.length];
    const [east, north] = [to[0] - from[0], to[1] - from[1]];
    const along = random(0, 1) ** 1.6;
    const aside = bend * Math.sin(Math.PI * along) * (1 + 0.3 * Math.sin(14 * along));
    const stray = -Math.log(1 - random(0, 1)) * random(0, 1) ** 2 * (from === to ? 3 : 2);
    const angle = random(0, 2 * Math.PI);
    places[3 * i] = from[0] + along * east - aside * north + 1.2 * stray * Math.cos(angle);
    places[3 * i + 1] = Math.min(
      from[1] + along * north + aside * east + stray * Math.sin(angle),
      90
    );
    const fromCity = stray + Math.min(along, 1 - along) * Math.hypot(east, north);
    shares[i] = Math.exp(-fromCity / 2);
  }
  return {places, shares};
}
