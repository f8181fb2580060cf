import {Matrix4} from '@math.gl/core';
import {ChangeLog} from './change-log';
import {ClearCommand} from './clear-command';
import {checkRenderOrder, DrawCommand} from './draw-command';
import type {Numbers} from './numbers';
import {checkMatrix, checkOptions, describe, type OptionKinds} from './options';

/** What a primitive returns. */
export type Command = DrawCommand | ClearCommand | CommandGroup;

export interface CommandGroupOptions {
  /** Places all members. It is kept, not copied. Default: an identity `Matrix4`. */
  modelMatrix?: Numbers;
  /** Default true. */
  show?: boolean;
  /**
   * Whether members are drawn one after another, in their order and with nothing between them,
   * as techniques of several passes need. If one is translucent, all go with the translucent
   * commands. Default false.
   */
  ordered?: boolean;
  /** Where an ordered group is drawn among other commands. Default 0. */
  renderOrder?: number;
  /**
   * Whether the group goes onto the flat map in one piece, by the frame at its own origin, as the
   * parts of a model must. Default false: each member goes by its own.
   */
  rigid?: boolean;
}

const OPTIONS: OptionKinds<CommandGroupOptions> = {
  modelMatrix: 'other',
  show: 'boolean',
  ordered: 'boolean',
  renderOrder: 'other',
  rigid: 'boolean'
};

// Only an interface can give a plain field one type to read and another to write.
/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- The constructor sets it. */
export interface CommandGroup {
  /**
   * Places all members. It is the very object that was given, so it has the methods of a `Matrix4`
   * unless that was a plain or typed array.
   */
  get modelMatrix(): Matrix4;
  set modelMatrix(value: Numbers);
}

/**
 * The retained form of a command list: scenes index and upload it once, so that a frame costs
 * what is visible and what changed. A group's own fields are read afresh each frame, also where
 * it is nested. After changing a member, or its geometry's positions, call `invalidate`.
 */
export class CommandGroup implements Iterable<Command> {
  /** Whether its members are drawn at all. */
  show: boolean;
  /** Whether its members are drawn one after another, in their order. */
  ordered: boolean;
  /** Where an ordered group is drawn among other commands. */
  renderOrder: number;
  /** Whether it goes onto the flat map in one piece. */
  rigid: boolean;
  /** @internal By id, which is the order of adding. A removed member leaves a hole. */
  members: (Command | undefined)[] = [];
  /** @internal The ids of members that were added, removed or changed. */
  readonly changes = new ChangeLog<number>();
  /** The ids of members that have their `home` elsewhere, or can have none. */
  private readonly guests = new Map<Command, number>();
  private holes = 0;

  constructor(commands: Iterable<Command> = [], options: CommandGroupOptions = {}) {
    checkOptions('CommandGroup', options, OPTIONS);
    this.modelMatrix = checkMatrix(
      'CommandGroup: `modelMatrix`',
      options.modelMatrix ?? new Matrix4()
    );
    this.show = options.show ?? true;
    this.ordered = options.ordered ?? false;
    this.rigid = options.rigid ?? false;
    this.renderOrder = checkRenderOrder('CommandGroup: `renderOrder`', options.renderOrder ?? 0);
    if (typeof commands?.[Symbol.iterator] !== 'function') {
      throw new TypeError(`CommandGroup: got ${describe(commands)}. Give it an array of commands.`);
    }
    if (Array.isArray(commands)) this.members = new Array<Command>(commands.length);
    let count = 0;
    for (const command of commands) {
      if (this.admits(command)) this.place(command, count++);
    }
    this.members.length = count;
  }

  /** How many members it has. A nested group counts as one. */
  get size(): number {
    return this.members.length - this.holes;
  }

  /** Whether a command is a member of this very group. */
  has(command: Command): boolean {
    return this.idOf(command) !== undefined;
  }

  /** Adds a member at the end, unless it is one already, and returns it. */
  add<T extends Command>(command: T): T {
    if (this.admits(command)) {
      this.place(command, this.members.length);
      this.touch(this.members.length - 1);
    }
    return command;
  }

  /** Removes a member, in constant time. Returns whether it was one. */
  remove(command: Command): boolean {
    const id = this.idOf(command);
    if (id === undefined) return false;
    this.evict(command);
    this.members[id] = undefined;
    this.touch(id);
    if (++this.holes > 64 + 4 * this.size) this.compact();
    return true;
  }

  /** Removes all members. */
  clear(): void {
    for (const command of this) this.evict(command);
    this.members = [];
    this.holes = 0;
    this.changes.reset();
  }

  /** Says that a member, here or in a nested group, has changed; with none given, that all have. */
  invalidate(command?: Command): void {
    if (!command) {
      this.changes.reset();
      for (const group of this.nestedGroups()) group.invalidate();
    } else if (!this.invalidateWithin(command)) {
      throw new RangeError('CommandGroup: the command to invalidate is no member. Add it first.');
    }
  }

  /** Its members, in the order of adding. */
  *[Symbol.iterator](): Iterator<Command> {
    for (const member of this.members) if (member) yield member;
  }

  private invalidateWithin(command: Command): boolean {
    const id = this.idOf(command);
    if (id === undefined) {
      return this.nestedGroups().filter((group) => group.invalidateWithin(command)).length > 0;
    }
    this.touch(id);
    return true;
  }

  private nestedGroups(): CommandGroup[] {
    return [...this.guests.keys()].filter((guest) => guest instanceof CommandGroup);
  }

  private contains(group: CommandGroup): boolean {
    return group === this || this.nestedGroups().some((nested) => nested.contains(group));
  }

  private admits(command: Command): boolean {
    if (command instanceof CommandGroup) {
      if (command.contains(this)) throw new RangeError('CommandGroup: it cannot contain itself.');
    } else if (!(command instanceof DrawCommand || command instanceof ClearCommand)) {
      throw new TypeError(
        `CommandGroup: a member is ${describe(command)}. Use a DrawCommand, ClearCommand or CommandGroup.`
      );
    }
    return !this.has(command);
  }

  private idOf(command: Command): number | undefined {
    if (command instanceof DrawCommand && command.home === this) return command.homeId;
    return this.guests.size > 0 ? this.guests.get(command) : undefined;
  }

  private place(command: Command, id: number): void {
    this.members[id] = command;
    if (command instanceof DrawCommand && !command.home) {
      command.home = this;
      command.homeId = id;
    } else {
      this.guests.set(command, id);
    }
  }

  private evict(command: Command): void {
    if (command instanceof DrawCommand && command.home === this) command.home = undefined;
    else this.guests.delete(command);
  }

  /** Past about half of the members, indexing all anew is cheaper than following the changes. */
  private touch(id: number): void {
    this.changes.add(id, 16 + (this.members.length >> 2));
  }

  private compact(): void {
    const members = [...this];
    this.clear();
    members.forEach((member, id) => this.place(member, id));
  }
}
