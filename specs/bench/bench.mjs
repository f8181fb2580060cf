import {PICTURES, comparePictures, decodePicture, savePicture} from './pictures.mjs';
import {figure, median, percent, quantile, table} from './report.mjs';

const FULL = {warmUp: 8, rounds: 10, picks: 7, builds: 3, visits: 3, flightFrames: 600, stops: 4};
const QUICK = {warmUp: 2, rounds: 2, picks: 3, builds: 1, visits: 1, flightFrames: 300, stops: 2};
const FRAMES_A_ROUND = 4;
const PROFILED_FRAMES = 10;

/**
 * What a scenario measures and judges with. Each measurement prints its table and returns figures
 * by contender's name; each judgement adds to `results`, unless one of its contenders is not run.
 */
export class Bench {
  results = [];

  constructor(scenario, entrants, {quick, profile, log = console.log}) {
    Object.assign(this, {scenario, entrants, profile, log, plan: quick ? QUICK : FULL});
  }

  /**
   * Median milliseconds a frame: `main` until the engine returns, and `whole` until the GPU is
   * done too. The printed CPU time tells work from waiting on a full command buffer or a busy core.
   * `beforeComparing` runs in each page between the timing and the comparison of pictures.
   */
  async frames({warmUpFactor = 1, beforeComparing} = {}) {
    for (const entrant of this.entrants) await entrant.warmUp(warmUpFactor * this.plan.warmUp);
    const samples = await this.#inTurns(this.plan.rounds, (entrant) =>
      entrant.draw(FRAMES_A_ROUND)
    );
    const [main, cpu, whole] = ['main', 'cpu', 'whole'].map((key) =>
      this.#medians(samples, (sample) => sample[key])
    );
    this.#print(['main thread, ms', 'quartiles', 'its CPU time', 'whole frame, ms'], ({name}) => {
      const times = samples[name].map((sample) => sample.main);
      const quartiles = `${figure(quantile(times, 0.25))} to ${figure(quantile(times, 0.75))}`;
      return [figure(main[name]), quartiles, figure(cpu[name]), figure(whole[name])];
    });
    if (beforeComparing)
      await Promise.all(this.entrants.map(({page}) => page.evaluate(beforeComparing)));
    await this.#checkPictures();

    for (const entrant of this.entrants) {
      if (!this.profile || entrant.engine !== 'farplane') continue;
      this.#printProfile(entrant, 'self ms a frame', await entrant.profileTime(PROFILED_FRAMES));
    }
    return {main, cpu, whole};
  }

  /** Median milliseconds of a blocking pick, which must find the boxes that a peer finds. */
  async picks() {
    const pick = (entrant) => entrant.call('pick', entrant.frame++);
    const firstFrame = Math.max(...this.entrants.map(({frame}) => frame));
    for (const entrant of this.entrants) entrant.frame = firstFrame;
    // The first picks compile programs.
    await this.#inTurns(2, pick);
    const samples = await this.#inTurns(this.plan.picks, pick);
    const times = this.#medians(samples, (sample) => sample.milliseconds);

    const expected = samples[this.#reference.name];
    const agreeing = ({name}) =>
      samples[name].filter(({id}, index) => id !== undefined && id === expected[index].id).length;
    this.#print(['pick, ms', 'same box'], (entrant) => [
      figure(times[entrant.name]),
      `${agreeing(entrant)} of ${expected.length}`
    ]);
    // A pixel on the edge between two boxes may go either way.
    this.#require('picked other boxes', (entrant) => agreeing(entrant) >= expected.length - 1);
    return times;
  }

  /** Kilobytes allocated in a frame, by sampling, with the few hundred bytes that aim the camera. */
  async allocations() {
    const kilobytes = {};
    for (const entrant of this.entrants) {
      // Until it is optimised, code puts every fraction that it computes on the heap.
      await entrant.warmUp(4 * this.plan.warmUp);
      const sums = await entrant.profileAllocation(PROFILED_FRAMES);
      const rows = sums.map(([name, bytes]) => [name, bytes / 1000]);
      kilobytes[entrant.name] = rows.reduce((total, [, size]) => total + size, 0);
      if (this.profile) this.#printProfile(entrant, 'KB a frame', rows);
    }
    this.#print(['KB a frame'], ({name}) => [figure(kilobytes[name])]);
    await this.#checkPictures();
    return kilobytes;
  }

  /** Bytes of heap and array buffers for each box: commands, matrices and index, but not the GPU. */
  async bytesEach() {
    const bytes = {};
    for (const entrant of this.entrants) {
      bytes[entrant.name] = ((await entrant.liveBytes()) - entrant.emptyBytes) / entrant.count;
    }
    this.#print(['bytes a command'], ({name}) => [figure(bytes[name])]);
    return bytes;
  }

  /** Median main-thread milliseconds to build a `group` and draw it once, and the `total`. */
  async builds() {
    const samples = await this.#inTurns(this.plan.builds, async (entrant) => {
      await entrant.liveBytes();
      const {picture, ...times} = await entrant.call('rebuild', entrant.frame++);
      const first = decodePicture(picture);
      return {...times, complete: comparePictures(first, first).same};
    });
    this.#require('left boxes out of the first frame', ({name}) =>
      samples[name].every((sample) => sample.complete)
    );
    const group = this.#medians(samples, (sample) => sample.group);
    const total = this.#medians(samples, (sample) => sample.commands + sample.group);
    this.#print(['group and first frame, ms', 'with the commands, ms'], ({name}) =>
      [group[name], total[name]].map(figure)
    );
    return {group, total};
  }

  /** Judges how many times faster `ours` is than `theirs`. */
  faster(what, times, ours, theirs, atLeast) {
    const ratio = times[theirs] / times[ours];
    const target = atLeast && {target: `at least ${atLeast}`, met: ratio >= atLeast};
    this.#record(`${what}, beside ${theirs}`, ratio, 'times as fast', target);
  }

  /** Judges how many times longer `large` takes than `small`. */
  grows(what, times, large, small, atMost) {
    const ratio = times[large] / times[small];
    this.#record(what, ratio, 'times as long', {target: `at most ${atMost}`, met: ratio <= atMost});
  }

  /** States one contender's figure, and judges it if there is a limit. */
  under(what, figures, name, unit, limit) {
    const target = limit && {target: `under ${limit}`, met: figures[name] < limit};
    this.#record(`${what}: ${name}`, figures[name], unit, target);
  }

  #record(what, value, unit, target) {
    if (value === undefined || Number.isNaN(value)) return;
    this.results.push({
      scenario: this.scenario,
      what,
      value: `${figure(value)} ${unit}`,
      ...target
    });
  }

  /** Whom the others must agree with: a peer, if one takes part. */
  get #reference() {
    return this.entrants.find(({engine}) => engine !== 'farplane') ?? this.entrants[0];
  }

  /** Entrants take turns, so that a slow spell of the machine falls on all alike. */
  async #inTurns(rounds, measure) {
    const samples = Object.fromEntries(this.entrants.map(({name}) => [name, []]));
    for (let round = 0; round < rounds; round++) {
      for (const entrant of this.entrants) {
        samples[entrant.name].push(...[await measure(entrant)].flat());
      }
    }
    return samples;
  }

  #medians(samples, read) {
    return Object.fromEntries(
      this.entrants.map(({name}) => [name, median(samples[name].map(read))])
    );
  }

  async #checkPictures() {
    const pictures = new Map();
    for (const entrant of this.entrants) {
      const picture = decodePicture(await entrant.call('picture', entrant.frame++));
      await savePicture(picture, `${this.scenario} ${entrant.name}`);
      pictures.set(entrant, picture);
    }
    const compare = (entrant) => {
      const sameView = (other) => other.eyeHeight === entrant.eyeHeight;
      const reference = [this.#reference, ...this.entrants].find(sameView);
      return comparePictures(pictures.get(entrant), pictures.get(reference));
    };
    this.#print(['boxes in view', 'drawn', 'same coverage', 'same hue'], (entrant) => {
      const {centres, coverage, hue} = compare(entrant);
      const inView = pictures.get(entrant).centres.length.toLocaleString('en');
      return [inView, ...[centres, coverage, hue].map(percent)];
    });
    this.#require(`drew another picture (see ${PICTURES})`, (entrant) => compare(entrant).same);
  }

  #require(failure, holds) {
    const failed = this.entrants.find((entrant) => !holds(entrant));
    if (failed) throw new Error(`"${failed.name}" ${failure}, so its figures do not count.`);
  }

  #print(headings, cellsOf) {
    const rows = this.entrants.map((entrant) => [entrant.name, ...cellsOf(entrant)]);
    this.log(table([['', ...headings], ...rows]));
  }

  #printProfile({name}, unit, costs) {
    const rows = costs.slice(0, 20).map(([label, cost]) => [label, cost.toFixed(2)]);
    this.log(table([[`Profile of ${name}`, unit], ...rows]));
  }
}
