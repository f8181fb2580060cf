import {checkChoice, checkInteger, checkOptions, type OptionKinds} from './options';

export const COMPARISONS: readonly Comparison[] = [
  'never',
  'less',
  'equal',
  'less-equal',
  'greater',
  'not-equal',
  'greater-equal',
  'always'
];

const OPERATIONS: readonly StencilOperation[] = [
  'keep',
  'zero',
  'replace',
  'invert',
  'increment',
  'decrement'
];

/** How a stencil's reference must compare to the stored value. */
export type Comparison =
  'never' | 'less' | 'equal' | 'less-equal' | 'greater' | 'not-equal' | 'greater-equal' | 'always';

/** `'increment'` and `'decrement'` wrap around. */
export type StencilOperation = 'keep' | 'zero' | 'replace' | 'invert' | 'increment' | 'decrement';

/** The stencil test, for techniques of several passes. Each frustum starts with a stencil of 0. */
export interface StencilOptions {
  /** How `reference` must compare to the stored value. Default `'always'`. */
  compare?: Comparison;
  /** 0 to 255. Default 0. */
  reference?: number;
  /** Where both tests pass. Default `'keep'`. */
  pass?: StencilOperation;
  /** Where the stencil test fails. Default `'keep'`. */
  fail?: StencilOperation;
  /** Where the stencil test passes and the depth test fails. Default `'keep'`. */
  depthFail?: StencilOperation;
}

const OPTIONS: OptionKinds<StencilOptions> = {
  compare: 'other',
  reference: 'other',
  pass: 'other',
  fail: 'other',
  depthFail: 'other'
};

/** The options, checked and with their defaults. */
export function resolveStencil(owner: string, options: StencilOptions): Required<StencilOptions> {
  checkOptions(`${owner}: \`stencil\``, options, OPTIONS);
  const operation = (key: 'pass' | 'fail' | 'depthFail'): StencilOperation =>
    checkChoice(`${owner}: \`stencil.${key}\``, options[key] ?? 'keep', OPERATIONS);
  return {
    compare: checkChoice(`${owner}: \`stencil.compare\``, options.compare ?? 'always', COMPARISONS),
    reference: checkInteger(`${owner}: \`stencil.reference\``, options.reference ?? 0, 0, 255),
    pass: operation('pass'),
    fail: operation('fail'),
    depthFail: operation('depthFail')
  };
}
