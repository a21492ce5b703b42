// @ts-check
// A page that comes from another node brings its language and its settings, so it is taken in before anything reads them.
import { arrive } from "./kit/handover.js";

await arrive();
await import("./main.js");
