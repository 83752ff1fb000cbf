import { compareText } from "../document/compare-text.ts";

/** Dotted numbers. With at least one dot, SemVer's prerelease and build may follow, which keeps dates from being versions. */
const VERSION = /^(?:(\d+)|(\d+(?:\.\d+)+)(?:-([\dA-Za-z.-]+))?(?:\+[\dA-Za-z.-]+)?)$/;

/** Negative, zero or positive, or nothing if one of the texts is no version. */
export function compareVersions(a: string, b: string): number | undefined {
  const [left, right] = [VERSION.exec(a), VERSION.exec(b)];
  if (!left || !right) return undefined;
  const byNumbers = compareParts(left[1] ?? left[2]!, right[1] ?? right[2]!, "0");
  // A prerelease comes before its release.
  return byNumbers || (left[3] && right[3] ? compareParts(left[3], right[3]) : Number(!left[3]) - Number(!right[3]));
}

/** Numbers compare as numbers, and come before words. Without `missing`, the shorter of two comes first. */
function compareParts(a: string, b: string, missing?: string): number {
  const [left, right] = [a.split("."), b.split(".")];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [one, other] = [left[index] ?? missing, right[index] ?? missing];
    if (one === undefined || other === undefined) return left.length - right.length;
    const [isNumber, isOtherNumber] = [/^\d+$/.test(one), /^\d+$/.test(other)];
    const order =
      isNumber && isOtherNumber
        ? Number(BigInt(one) - BigInt(other))
        : Number(isOtherNumber) - Number(isNumber) || compareText(one, other);
    if (order) return order;
  }
  return 0;
}
