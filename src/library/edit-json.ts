/** Edits valid JSON and keeps its numbers as they are written, which `JSON.parse` rounds past 2⁵³. */
export function editJson<T>(json: string, edit: (value: T) => unknown, indent?: number): string {
  const unescaped = JSON.stringify(JSON.parse(json));
  let mark = "_n";
  while (unescaped.includes(mark)) mark += mark;
  const marked = json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    token[0] === '"' || token === String(Number(token)) ? token : `"${mark}${token}"`,
  );
  const edited = JSON.stringify(edit(JSON.parse(marked) as T), null, indent);
  return edited.replace(new RegExp(`"${mark}(-?\\d[\\d.eE+-]*)"(?!:)`, "g"), "$1");
}
