import { prepareCheckout } from "./prepare-checkout.js";

await prepareCheckout();
// npm runs scripts from the root, but the user's paths are relative to where they typed the command.
if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import("../dist/cli.js");
