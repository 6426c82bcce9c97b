// The reader's language, and numbers as it writes them.

const LANGUAGES = ["en", "pt", "es"];

const primary = (tag) => tag.toLowerCase().split("-")[0];
// The console's tables come from the auctioneer in English, so all of it stays so.
const wanted = document.querySelector(".console") ? [] : navigator.languages;
const locale = wanted.find((tag) => LANGUAGES.includes(primary(tag))) ?? "en";
const column = LANGUAGES.indexOf(primary(locale));
document.documentElement.lang = primary(locale);

function formatter(options) {
  // Some systems report a tag that Intl refuses, such as en-US@posix.
  const tag = /^[a-z]{2}(-([a-z]{2}|\d{3}))?$/i.test(locale) ? locale : primary(locale);
  return new Intl.NumberFormat(tag, options).format;
}

export const number = formatter({ maximumFractionDigits: 3 });
export const money = formatter({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const percent = formatter({ style: "percent", maximumFractionDigits: 1 });

/**
 * `words` has each text in the order of LANGUAGES. In a text, {name} is a value, and
 * {name|lot|lots} a count with its noun.
 */
export const translator = (words) => (key, values = {}) =>
  words[key][column].replace(/\{(\w+)(?:\|([^|]*)\|([^}]*))?\}/g, (_, name, one, many) => {
    const value = values[name];
    return one ? `${number(value)} ${value === 1 ? one : many}` : value;
  });
