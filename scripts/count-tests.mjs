// node scripts/count-tests.mjs FAILED_STEPS REPORT…: adds up vitest's JSON reports into one closing line.
import { existsSync, readFileSync } from "node:fs";

const [failedSteps, ...paths] = process.argv.slice(2);
const reports = paths.filter((path) => existsSync(path)).map((path) => JSON.parse(readFileSync(path, "utf8")));
const total = (key) => reports.reduce((sum, report) => sum + report[key], 0);
const passed = total("numPassedTests");
const failed = Math.max(total("numFailedTests"), Number(failedSteps));
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
