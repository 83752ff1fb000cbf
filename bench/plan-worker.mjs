// One contender of the plan benchmark. It answers each message with the milliseconds of one call, as the mean of several.
import { parentPort, workerData } from "node:worker_threads";
import { parse } from "graphql";
import { byGqlex, byVisitors } from "./plan.mjs";

const { way, texts, plan } = workerData;
const work = { gqlex: byGqlex, visitors: byVisitors, parse: () => texts.forEach((text) => parse(text)) }[way];

parentPort.on("message", (calls) => {
  const start = performance.now();
  for (let call = 0; call < calls; call++) work(texts, plan);
  parentPort.postMessage((performance.now() - start) / calls);
});
