export * from "./library/exports.ts";
