/** A keyword that describes one column, or ties two together. */
export interface ColumnKeyword {
  /** Counted from 1. */
  columns: number[];
  /** The same keyword for other columns. */
  spell(columns: number[]): string;
}

/** Keywords that have a meaning only in a table, whatever the header. */
const OF_TABLES =
  "T(?:TYPE|FORM|UNIT|NULL|SCAL|ZERO|DISP|BCOL|DIM|[LD]MIN|[LD]MAX|CTYP|CUNI|CRPX|CRVL|CDLT|CROT|RPOS|COMM|UCD|UTYP)";
const ONLY_IN_TABLES = new RegExp(`^(?:THEAP|${OF_TABLES}\\d+)$`);

const COLUMN = "([1-9]\\d{0,2})";

/**
 * Each pattern gives the text before the column's number, the number, and the text after it. All but the
 * first are from table 22 of the standard, in which a last letter names an alternative description.
 */
const ONE_COLUMN = [
  `(${OF_TABLES})${COLUMN}()`,
  // Pixel lists, where each column is an axis.
  `(TC(?:TY|UN|RV|DE|RP|NA|RD|SY|ZP|PR)|TWCS)${COLUMN}([A-Z]?)`,
  `(TC(?:NAM|RDE|SYE|ZPH|PER)|TRDIR|TDBIN)${COLUMN}()`,
  `(TP?[VS])${COLUMN}(_\\d+[A-Z]?)`,
  // Images in the cells of a column. The keyword starts with the number of the axis.
  `([1-9]C(?:TYP?|UNI?|RVL?|DLT|DE|ROT|RPX?|NAM?|RDE?|SYE?|ZPH?|PER|PR))${COLUMN}([A-Z]?)`,
  `([1-9]{2}(?:PC|CD))${COLUMN}([A-Z]?)`,
  `([1-9]P?[VS])${COLUMN}(_(?:\\d+|X)[A-Z]?)`,
  // Both.
  `(WCAX|WCS[NTX]|LONP|LATP|EQUI|RADE|RFRQ|RWAV|SPEC|SOBS|SSRC|VSYS|ZSOU|VANG)${COLUMN}([A-Z]?)`,
  `(DOBS|MJDOB|DAVG|MJDA|OBSG[XYZLBH])${COLUMN}()`,
];
const ONE = new RegExp(`^(?:${ONE_COLUMN.join("|")})$`);
const TWO = new RegExp(`^(TPC?|TCD?)${COLUMN}_${COLUMN}([A-Z]?)$`);

export function isTableKeyword(keyword: string): boolean {
  return ONLY_IN_TABLES.test(keyword);
}

/** Which columns a keyword of a table's header is about, if any. */
export function parseColumnKeyword(keyword: string): ColumnKeyword | undefined {
  const pair = TWO.exec(keyword);
  if (pair) {
    const [, stem, first, second, ending] = pair;
    return { columns: [Number(first), Number(second)], spell: (to) => stem + to.join("_") + ending };
  }
  const match = ONE.exec(keyword);
  if (!match) return undefined;
  const [stem, column, ending] = match.slice(1).filter((part) => part !== undefined);
  return { columns: [Number(column)], spell: ([to]) => stem + to + ending };
}
