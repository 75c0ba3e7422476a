/** The number of letters to add, drop, change or swap to make one word of the other. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap =
        i > 1 && j > 1 && a[i - 1] !== b[j - 1] && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = isSwap ? rows[i - 2][j - 2] + 1 : rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      row.push(Math.min(changed, rows[i - 1][j] + 1, row[j - 1] + 1));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** Whether a word differs from a name only in its letter case and by one letter. */
export function isSlipOf(word: string, name: string): boolean {
  return Math.abs(word.length - name.length) <= 1 && distance(word.toLowerCase(), name.toLowerCase()) <= 1;
}

/** The name that a word was most likely meant to be: a slip away from it, or longer or shorter by some letters. */
export function nearestName(word: string, names: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.slice(0, 64).toLowerCase().replace(/[_-]/g, "");
  const given = fold(word);
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const wanted = fold(name);
    const [short, long] = given.length < wanted.length ? [given, wanted] : [wanted, given];
    const steps = distance(given, wanted);
    const isSlip = steps <= Math.max(1, long.length / 4);
    // Such as dtype for datatype, and all_array_storage for storage.
    const isShortened = short[0] === long[0] && steps === long.length - short.length && steps < short.length;
    const isPart = short.length > 3 && (long.startsWith(short) || long.endsWith(short));
    if ((isSlip || isShortened || isPart) && steps < least) [nearest, least] = [name, steps];
  }
  return nearest;
}

/** `; did you mean …?`, or nothing if no name is near. */
export function suggestion(word: string, names: Iterable<string>): string {
  const nearest = nearestName(word, names);
  return nearest === undefined ? "" : `; did you mean "${nearest}"?`;
}
