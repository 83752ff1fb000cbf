// One contender of the plan benchmark. It answers each message with the milliseconds of one call, as the mean of several.
import { parentPort, workerData } from "node:worker_threads";
import { buildSchema } from "graphql";
import { byGqlex, byMergedVisitor, byVisitors } from "./plan.mjs";

const { way, texts, plan, sdl } = workerData;
const schema = sdl && buildSchema(sdl, { assumeValid: true });
const work = { gqlex: byGqlex, visitors: byVisitors, merged: byMergedVisitor }[way];

parentPort.on("message", (calls) => {
  const start = performance.now();
  for (let call = 0; call < calls; call++) work(texts, plan, schema);
  parentPort.postMessage((performance.now() - start) / calls);
});
