const HEADING = /^(?:(\S.*?): )?(error|warning|note): (.*) \[([\w-]+)\]$/;
const FRAME_LINE = /^ +(> )?[ \d]*\|/;

/** The diagnostics that the CLI printed. `text` is all of one but its code frame, which only repeats the input. */
export function diagnosticsIn(stderr) {
  return stderr.split(/^(?=\S)/m).flatMap((block) => {
    const lines = block.trimEnd().split("\n");
    const [, place, severity, message, code] = HEADING.exec(lines[0]) ?? [];
    if (!severity && /\b(error|warning|note): /.test(lines[0]))
      throw new Error(`Cannot read this diagnostic:\n${block}`);
    const text = lines.filter((line) => !FRAME_LINE.test(line)).join("\n");
    return severity ? { place, severity, code, message, text } : [];
  });
}
