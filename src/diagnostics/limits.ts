// The limits on input. docs/limits.md gives the reasons.
export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const MAX_SCRIPT_LENGTH = 2 * 1024 * 1024;
export const MAX_DOCUMENT_TOKENS = 400_000;
export const MAX_DEPTH = 256;
export const MAX_PATH_LENGTH = 4096;
export const MAX_COPIES = 1000;
export const MAX_FILL_DEPTH = 10;
export const MAX_ADDED_NODES = 250_000;
export const MAX_FRAGMENT_CONTEXTS = 1000;
export const MAX_YAML_ALIASES = 1000;
export const MAX_PLAN_STEPS = 10_000;
export const MAX_RUNS_AFTER_ERRORS = 25;
export const MAX_PAYLOADS = 100_000;
export const MAX_MODULE_SECONDS = 60;
export const MAX_ANSWER_SECONDS = 60;
export const MAX_ANSWER_BYTES = 128 * 1024 * 1024;
