import {channelsOf, type Color} from './color';
import {checkRenderOrder} from './draw-command';
import {checkOptions, type OptionKinds} from './options';

export interface ClearCommandOptions {
  /** Fills the picture with this colour too. Default none: only depth and stencil are cleared. */
  color?: Color;
  /** A whole number from -128 to 127. Default 0. */
  renderOrder?: number;
}

const OPTIONS: OptionKinds<ClearCommandOptions> = {color: 'other', renderOrder: 'other'};

/**
 * Divides the frame in two. Commands with a lower `renderOrder`, or the same one and submitted
 * earlier, are drawn first, in all frustums. Then depth is cleared, so the rest lie on top of them.
 */
export class ClearCommand {
  color: Color | undefined;
  /** Its place among the commands of its pass. */
  renderOrder: number;

  constructor(options: ClearCommandOptions = {}) {
    checkOptions('ClearCommand', options, OPTIONS);
    const {color, renderOrder = 0} = options;
    if (color !== undefined) channelsOf(color, 'ClearCommand: `color`');
    this.color = color;
    this.renderOrder = checkRenderOrder('ClearCommand: `renderOrder`', renderOrder);
  }
}
