// Chooses the console's language, and puts messages into it. The words themselves are in languages/.

/** `locale` says how numbers and times are written. Algeria writes Arabic with the digits 0 to 9. */
export const languages = {
  en: { name: "English", locale: "en-GB", direction: "ltr" },
  fr: { name: "Français", locale: "fr-DZ", direction: "ltr" },
  ar: { name: "العربية", locale: "ar-DZ", direction: "rtl" },
};

const storageKey = "plangraph.console.language";

function rememberedLanguage() {
  try {
    return localStorage.getItem(storageKey);
  } catch {
    return null; // the browser blocks this site's data
  }
}

export const language = [rememberedLanguage(), ...navigator.languages.map((tag) => tag.split("-")[0]), "en"]
  .find((code) => Object.hasOwn(languages, code));
export const { locale, direction } = languages[language];

/** The address holds the view, so it is still there after the reload. */
export function switchLanguage(code) {
  localStorage.setItem(storageKey, code);
  location.reload();
}

/** Follows a GraphQL field that the server can give in the reader's language. */
export const localized = `(locale: "${locale}")`;

const messages = await (await fetch(`languages/${language}.json`)).json();
const pluralRules = new Intl.PluralRules(locale);

export const hasMessage = (key) => Object.hasOwn(messages, key);

/** Keeps a piece of text and the sentence around it from reordering each other, where their directions may differ. */
export const isolate = (text) => (direction === "rtl" || /\p{Script=Arabic}/u.test(text) ? `\u2068${text}\u2069` : text);

/** Gives a message with its {placeholders} filled in. `count` chooses among plural forms. */
export function say(key, values = {}) {
  if (!hasMessage(key)) {
    reportError(new Error(`languages/${language}.json lacks ${key}`));
    return key;
  }
  const message = messages[key];
  const form = typeof message === "string" ? message : (message[pluralRules.select(values.count)] ?? message.other);
  return form.replace(/\{(\w+)\}/g, (_, name) => (typeof values[name] === "number" ? values[name].toLocaleString(locale) : isolate(values[name])));
}
