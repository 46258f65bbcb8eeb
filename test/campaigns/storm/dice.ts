import { Random } from '../../../src/sim/random.js';

/** The draws that a plan is made of. */
export class Dice extends Random {
  between(least: number, most: number): number {
    return least + this.fraction() * (most - least);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Each item with that chance. */
  some<Item>(items: readonly Item[], chance: number): Item[] {
    return items.filter((): boolean => this.chance(chance));
  }

  /** Two different items. */
  pair<Item>(items: readonly Item[]): [Item, Item] {
    const first = this.pick(items);
    return [first, this.pick(items.filter((item: Item): boolean => item !== first))];
  }

  times<Item>(least: number, most: number, draw: (index: number) => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_: unknown, i: number): Item => draw(i));
  }
}
