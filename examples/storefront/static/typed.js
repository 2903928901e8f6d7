// Reads numbers as customers type them.

/** Turns Arabic, Persian and Devanagari digits into 0 to 9, and drops the invisible marks that come with pasted text. */
const plainDigits = (text) =>
  text.replace(/\p{Cf}/gu, "").replace(/[٠-٩۰-۹०-९]/g, (digit) => {
    const zero = ["०", "۰", "٠"].find((first) => first <= digit);
    return digit.codePointAt(0) - zero.codePointAt(0);
  });

/** Reads "1000", "1 000" or "1,000". Returns null for anything else, so that "10.50" never becomes 1050. */
export function wholeAmount(text) {
  const amount = plainDigits(text).trim();
  return /^(\d{1,9}|[1-9]\d{0,2}([\s.,٬]\d{3}){1,2})$/.test(amount) ? amount.replace(/\D/g, "") : null;
}

const dialled = (text) => plainDigits(text).replace(/[\s./()-]/g, "");

/** Reports whether text is meant as a phone number. A few digits without a leading 0 or + are more likely a price. */
export function isLikePhoneNumber(text) {
  const isFraction = /^0\.\d(?!\d)/.test(text); // as in 0.5 GB
  return !isFraction && /^([+0]\d*|\d{6,})$/.test(dialled(text));
}

/** Completes an Algerian number that is still being typed, since its first digit tells the operator. Returns null for other text. */
export function anyAlgerianNumberLike(text) {
  const digits = dialled(text).match(/^(?:(?:\+|00)?2130?|0)([567]\d{0,7})$/)?.[1];
  return digits ? `+213${digits.padEnd(9, "0")}` : null;
}

/** Reads a customer's number or account at a biller, which only the biller can check. Returns null for what cannot be one. */
export function accountNumber(text) {
  const account = plainDigits(text).replace(/[\s()]/g, "");
  return /^(\+?[\p{L}\d][\p{L}\d@./_-]*)?$/u.test(account) ? account : null;
}
