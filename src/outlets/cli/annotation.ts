/** GitHub reads a command from any line that starts with two colons, so no line end of the user's may get through. */
export function escapeForGithub(text: string, pattern = /[%\r\n]/g): string {
  return text.replace(pattern, encodeURIComponent);
}

/** One line that GitHub Actions shows beside the code. */
export function annotation(
  level: string,
  properties: Record<string, string | number | undefined>,
  text: string,
): string {
  const given = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escapeForGithub(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${given.join(",")}::${escapeForGithub(text)}\n`;
}
