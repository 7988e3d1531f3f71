import type { Random } from "fast-check";
import { type Feature, type FeatureSet, hasFeature } from "../cases/features.js";

/** One way to make something: how often, with what features, and how. */
export interface Option<Context, T> {
  readonly weight: number;
  readonly needs: readonly Feature[];
  /** `undefined` when the context has nothing suitable, and another option is tried. */
  make(context: Context): T | undefined;
}

export function option<Context, T>(
  weight: number,
  needs: readonly Feature[],
  make: Option<Context, T>["make"],
): Option<Context, T> {
  return { weight, needs, make };
}

type Tickets = Map<object, readonly number[]>;

const ticketsByFeatures = new Map<FeatureSet, Tickets>();

/** Makes random choices with fast-check's generator, among what the features allow. */
export class Chooser {
  private readonly tickets: Tickets;

  constructor(
    private readonly random: Random,
    readonly features: FeatureSet,
  ) {
    this.tickets = ticketsByFeatures.get(features) ?? new Map();
    ticketsByFeatures.set(features, this.tickets);
  }

  has(feature: Feature): boolean {
    return hasFeature(this.features, feature);
  }

  /** Both ends included. */
  between(least: number, most: number): number {
    return this.random.nextInt(least, most);
  }

  percent(chance: number): boolean {
    return this.between(0, 99) < chance;
  }

  any<T>(items: readonly T[]): T | undefined {
    return items.length === 0 ? undefined : items[this.between(0, items.length - 1)];
  }

  one<T>(items: readonly [T, ...T[]]): T {
    return this.any(items) ?? items[0];
  }

  several<T>(count: number, make: (index: number) => T): T[] {
    const made: T[] = [];
    for (let index = 0; index < count; index++) made.push(make(index));
    return made;
  }

  /** At least one option must need no feature and always succeed. */
  from<Context, T>(options: readonly Option<Context, T>[], context: Context): T {
    const indices = this.ticketsFor(options);
    for (;;) {
      const made = options[this.any(indices) ?? 0]?.make(context);
      if (made !== undefined) return made;
    }
  }

  /** The index of each allowed option, as many times as its weight. */
  private ticketsFor<Context, T>(options: readonly Option<Context, T>[]): readonly number[] {
    const known = this.tickets.get(options);
    if (known) return known;
    const allowed = options.flatMap(({ weight, needs }, index) =>
      needs.every((feature) => this.has(feature)) ? new Array<number>(weight).fill(index) : [],
    );
    this.tickets.set(options, allowed);
    return allowed;
  }
}
