/** Numbers as spreadsheets and other programs write them. */
const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** Thousands that are plainly grouped: by no-break spaces, or by one mark with the other for the decimals. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+|(?:[\u00a0\u202f]\d{3})+(?:[.,]\d+)?)$/;

function ungrouped(text: string): string {
  return GROUPED.test(text) ? text.replace(/\s|[.,](?=.*[.,])/g, '') : text;
}

export function isNumber(text: string): boolean {
  return NUMBER.test(ungrouped(text));
}

/** Whether the text has a comma that can only be a decimal mark. That of 1,234 could also group thousands. */
export function provesDecimalComma(text: string): boolean {
  return ungrouped(text).includes(',') && isNumber(text) && !THOUSANDS.test(text);
}

/** The number, or else the rule that the text breaks. `decimalComma` says that the file is known to use one. */
export function parseNumber(written: string, decimalComma: boolean): number | string {
  const text = ungrouped(written);
  if (!NUMBER.test(text)) return 'it must be a plain number, like 12 or 0.5';
  if (decimalComma && text.includes('.')) {
    return 'other numbers in the file have a decimal comma, so its point could group thousands. Use one decimal mark';
  }
  if (!decimalComma && THOUSANDS.test(text)) {
    return `that could mean ${text.replace(',', '.')} or ${text.replace(',', '')}. Write one of those`;
  }
  return Number(text.replace(',', '.'));
}
