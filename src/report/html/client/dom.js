/** Makes elements and figures. Every string becomes text, and never markup. */

/**
 * An element such as `"a.chip"`, with an object of attributes if any, and then its children. Those
 * that are false or missing are left out.
 */
export function make(selector, ...children) {
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  const [tag, ...classes] = selector.split(".");
  const element = /^(svg|path|line|circle|text|g|title)$/.test(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  if (classes.length > 0) element.setAttribute("class", classes.join(" "));
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    if (name.startsWith("on")) element[name] = value;
    else if (name !== "style") element.setAttribute(name, visible(String(value)));
    else for (const key in value) element.style.setProperty(key, value[key]);
  }
  for (const child of children.flat(Infinity)) {
    if (child) element.append(typeof child === "string" ? visible(child) : child);
  }
  return element;
}

/** Spells out control characters, and marks that reorder text. */
export function visible(text) {
  return text.replace(
    /[^\P{Cc}\t]|[\u2028-\u202e\u2066-\u2069]/gu,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function find(selector) {
  return document.querySelector(selector);
}

export function panel(title, caption, ...children) {
  return make("section.panel", make("h2", title), make("p.faint", caption), children);
}

/** A path, with its folder faint. */
export function pathLabel(path, suffix = "") {
  const name = baseName(path);
  return make(
    "span.path",
    { title: path },
    name !== path && make("span.faint", make("bdi", path.slice(0, -name.length))),
    make("span", name + suffix),
  );
}

/** A ranked list. Each item has a `label`, an `href`, a `weight` for its bar, and a `figure`. */
export function ranking(items, most = items[0]?.weight) {
  return make(
    "ol.ranking",
    items.map(({ label, href, weight, figure }) =>
      make(
        "li",
        make(
          "a",
          { href, style: { "--share": `${100 * weight / most}%` } },
          make("span.label", label),
          make("span.figure", figure),
        ),
      )
    ),
  );
}

export function baseName(path) {
  return path.slice(path.lastIndexOf("/", path.length - 2) + 1);
}

export function grouped(count) {
  return count.toLocaleString("en-US");
}

/** A count in four characters or fewer. */
export function rounded(count) {
  return count < 1000 ? `${count}` : count.toLocaleString("en-US", { notation: "compact" });
}

export function counted(count, one, many = `${one}s`) {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

/** Rounded down, so that only a copy with no edit gets 100%. */
export function percent(share) {
  return `${Math.floor(share * 100 + 1e-9)}%`;
}

/** Hues that stay apart however many there are, and keep off the red and green of edits. */
export function hueOf(number) {
  const hue = (0.42 + number * 0.618034) % 1 * 190;
  return hue < 30 ? 38 + hue : 140 + hue;
}

/** Adds to a map of totals. */
export function addTo(totals, key, amount) {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** The entries of a map of totals, the largest first. */
export function largest(totals, most) {
  return [...totals].sort((a, b) => b[1] - a[1]).slice(0, most);
}
