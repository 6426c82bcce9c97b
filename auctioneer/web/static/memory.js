// What a page keeps across a reload. Some browsers forbid storage, and the pages work without it.

const memory = (name) => ({
  recall(key) {
    try {
      return JSON.parse(window[name].getItem(`wattclock ${key}`));
    } catch {
      return null;
    }
  },
  keep(key, value) {
    try {
      window[name].setItem(`wattclock ${key}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
});

export const device = memory("localStorage");
export const tab = memory("sessionStorage");

/** A link's secret comes after its #, where a change alone loads no page. */
export const fromLink = (name) => new URLSearchParams(location.hash.slice(1)).get(name);
addEventListener("hashchange", () => location.reload());

export const randomText = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(16).padStart(8, "0")).join("");
