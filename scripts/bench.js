import { prepareCheckout } from "./prepare-checkout.js";

await prepareCheckout();
await import("../dist/bench.js");
