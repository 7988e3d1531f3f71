import type { Supply } from "../campaign/supply.js";
import { SWIFT_FEATURES } from "../cases/features.js";

/** What `fuzz --seed 1` runs. */
export const SUPPLY: Supply = { seed: 1, features: SWIFT_FEATURES, convention: "current", corpus: [] };

/** The same as a campaign's. */
export const UNIT = 200;
