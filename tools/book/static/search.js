// The search page. First come the glossary's terms that the query names, then the sections of
// the book, ranked by BM25. search.py writes the index.
(() => {
  "use strict";
  const { sections, terms, stems: stemPairs } = window.coclibSearchIndex;
  const stems = new Map(stemPairs);
  const MOST_TERMS = 3;
  const MOST_SECTIONS = 30;
  const PREVIEW_WORDS = 32;
  // A single letter keeps its primes, since Z, Z' and Z'' are three different scores.
  const WORD = /\p{L}['’′″"”]+(?!\p{L})|[\p{L}\p{N}]+(?:['’]s\b)?/gu;
  const SMALL_WORDS = new Set(
    `a an and are as at be between by can do does for from how i in is it me mean my of on or
     should the to vs what when where which who why with you`.split(/\s+/),
  );

  // Words

  function plain(word) {
    const lower = word.toLowerCase();
    if (/^[a-z0-9]+$/.test(lower)) return lower;
    const bare = lower.normalize("NFD").replace(/\p{M}|['’]s$/gu, "");
    return bare.replace(/[’′]/g, "'").replace(/[″"”]/g, "''");
  }
  const stem = (word) => stems.get(word) ?? word;
  const wordsOf = (text) => (text.match(WORD) ?? []).map(plain).filter((w) => !SMALL_WORDS.has(w));
  const keysOf = (text) => wordsOf(text).map(stem);
  const phrase = (keys) => ` ${keys.join(" ")} `;

  const pageOf = ({ address }) => address.split("#")[0];
  const spread = new Map(); // in how many sections each key occurs
  for (const section of sections) {
    const keys = keysOf(section.text);
    section.page = pageOf(section);
    section.size = keys.length;
    section.inText = phrase(keys);
    section.inHeading = phrase(keysOf(section.heading));
    section.inBold = phrase(keysOf(section.bold));
    section.inTitle = phrase(keysOf(section.title));
    for (const key of new Set([...keys, ...keysOf(section.heading)])) {
      spread.set(key, (spread.get(key) ?? 0) + 1);
    }
  }
  for (const term of terms) {
    term.phrases = [term.title, ...term.names].map((name) => phrase(keysOf(name)));
    term.otherPhrases = term.otherNames.map((name) => phrase(keysOf(name)));
    for (const key of keysOf([term.title, ...term.otherNames].join(" "))) {
      if (!spread.has(key)) spread.set(key, 0);
    }
  }
  const usualSize = sections.reduce((sum, section) => sum + section.size, 0) / sections.length;

  // One letter added, dropped or changed, or two swapped.
  function oneSlipApart(a, b) {
    let same = 0;
    while (same < a.length && a[same] === b[same]) same++;
    const [x, y] = [a.slice(same), b.slice(same)];
    const swapped = x[1] + x[0] + x.slice(2);
    return x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1) || swapped === y;
  }

  // For a word that the book lacks: the commonest that it inflects, misspells, begins or extends.
  function nearest(word) {
    if (spread.has(stem(word)) || word.length < 4 || /\d/.test(word)) return word;
    const known = [...stems.keys(), ...spread.keys()];
    const root = word.replace(/(ing|ed|e?s|ly|ity)$/, "");
    const tests = [
      (other) => root.length > 3 && (other === root || other === `${root}e`), // leasing is lease, not leaving
      (other) => word.length > 4 && oneSlipApart(word, other),
      (other) => other.startsWith(word),
      (other) => other.length > 3 && word.startsWith(other) && word.length - other.length < 4,
    ];
    const found = tests.map((test) => known.filter(test)).find((all) => all.length) ?? [word];
    const use = (other) => spread.get(stem(other)) ?? 0;
    return found.sort((a, b) => use(b) - use(a))[0];
  }

  // Ranking

  function best(items, score, most) {
    const scored = items.map((item) => [score(item), item]).filter(([points]) => points > 0);
    return scored.sort((a, b) => b[0] - a[0]).slice(0, most).map(([, item]) => item);
  }

  // A term is named exactly, or by most of the query's words, or its name begins with them.
  function termScore(term, keys, query) {
    const asked = phrase(keys);
    const typed = query.toLowerCase();
    if ([term.title, ...term.names].some((name) => name.toLowerCase() === typed)) return 5;
    if (term.otherNames.some((name) => name.toLowerCase() === typed)) return 4;
    if (term.phrases.includes(asked)) return 3;
    if (term.otherPhrases.includes(asked)) return 2;
    const shares = [...term.phrases, ...term.otherPhrases].map((name) => {
      const size = name.trim().split(" ").length;
      if (asked.includes(name)) return size / keys.length;
      return name.includes(asked) ? keys.length / size : 0;
    });
    return Math.max(0, ...shares.filter((share) => share > 0.5));
  }

  const rarity = (key) => Math.log(1 + sections.length / (1 + (spread.get(key) ?? 0)));

  const count = (text, words) => text.split(words).length - 1;

  // From 0 to 1 for each page: how often it uses the query's rarest word, against the page that
  // uses it most. That one is most likely to teach it.
  function pageShares(keys) {
    const rarest = phrase(best(keys, rarity, 1));
    const uses = new Map();
    for (const { page, inText } of sections) uses.set(page, (uses.get(page) ?? 0) + count(inText, rarest));
    const most = Math.max(1, ...uses.values());
    return new Map([...uses].map(([page, times]) => [page, times / most]));
  }

  function sectionScore(section, keys, query) {
    const damping = 1.2 * (0.5 + (0.5 * section.size) / usualSize);
    const strength = (words) => {
      const uses = count(section.inText, words);
      const marks = 0.8 * section.inHeading.includes(words) + 0.4 * section.inBold.includes(words);
      const found = uses / (uses + damping) + marks;
      return found && found + 0.3 * section.inTitle.includes(words);
    };
    let [score, covered, wanted] = [0, 0, 0];
    keys.forEach((key, place) => {
      const found = strength(phrase([key]));
      score += rarity(key) * found;
      covered += found ? rarity(key) : 0;
      wanted += rarity(key);
      if (found && place) score += rarity(key) * strength(phrase([keys[place - 1], key]));
    });
    if (section.address.endsWith(`.${query}`) && query.includes("_")) return Infinity; // a function
    return covered < wanted / 2 ? 0 : score * section.weight * (covered / wanted) ** 2;
  }

  // Showing

  function make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  // The stretch of the text that holds the most of the query's words, best side by side.
  function preview(text, keys) {
    const words = [...text.matchAll(WORD)].map((found) => ({
      start: found.index,
      end: found.index + found[0].length,
      key: stem(plain(found[0])),
    }));
    if (!words.length) return [text];
    const isHit = (word) => keys.includes(word.key);
    const stretch = (first) => words.slice(first, first + PREVIEW_WORDS);
    const starts = words.flatMap((word, place) => (isHit(word) ? [Math.max(0, place - 6)] : []));
    const worth = (first) => {
      const hits = stretch(first).map((word) => isHit(word) && word.key);
      const hasPhrase = hits.some((key, place) => key && hits[place + 1] && hits[place + 1] !== key);
      return new Set(hits.filter(Boolean)).size + hasPhrase;
    };
    const first = best(starts, worth, 1)[0] ?? 0;
    const shown = stretch(first);
    const parts = first ? ["… "] : [];
    let done = first ? shown[0].start : 0;
    for (const word of shown.filter(isHit)) {
      parts.push(text.slice(done, word.start), make("mark", {}, text.slice(word.start, word.end)));
      done = word.end;
    }
    const isCut = shown.at(-1) !== words.at(-1);
    return [...parts, isCut ? `${text.slice(done, shown.at(-1).end)}\u00a0…` : text.slice(done)];
  }

  function termResult(term) {
    const places = term.taughtIn.map(({ address, title, heading }, place) => {
      const link = make("a", { href: address }, title === heading ? title : `${title} › ${heading}`);
      return make("p", {}, place ? "And in " : "Taught in ", link);
    });
    const entry = make("p", { className: "search-page" }, make("a", { href: term.address }, "In the glossary"));
    const parts = [make("h2", {}, term.title), make("p", {}, term.meaning), ...places, entry];
    return make("li", { className: "search-term" }, ...parts);
  }

  function sectionResult({ address, title, heading, text }, keys) {
    const page = title === heading ? [] : [make("p", { className: "search-page" }, title)];
    const link = make("h2", {}, make("a", { href: address }, heading));
    return make("li", {}, link, ...page, make("p", {}, ...preview(text, keys)));
  }

  function resultsFor(keys, query) {
    const named = best(terms, (term) => termScore(term, keys, query), MOST_TERMS);
    const shares = pageShares(keys);
    for (const place of named[0]?.taughtIn ?? []) shares.set(pageOf(place), 2); // the glossary knows
    const score = (section) => sectionScore(section, keys, query) * (2 + shares.get(section.page));
    const found = best(sections, score, MOST_SECTIONS);
    return [...named.map(termResult), ...found.map((section) => sectionResult(section, keys))];
  }

  function show(query) {
    const typed = wordsOf(query);
    const words = typed.map(nearest);
    const keys = words.map(stem);
    const results = keys.length ? resultsFor(keys, query) : [];
    const read = phrase(words) === phrase(typed) ? "" : `, read as “${words.join(" ")}”`;
    let status = `The best results for “${query}”${read}.`;
    if (!results.length) status = `Nothing found for “${query}”. Try fewer words, or other ones.`;
    if (!query) status = "Type a term, a question or a function's name in the box above.";
    document.getElementById("search-status").textContent = status;
    document.getElementById("search-results").replaceChildren(...results);
  }

  const box = document.getElementById("site-query");
  box.value = new URLSearchParams(location.search).get("q") ?? "";
  box.addEventListener("input", () => {
    history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`);
    show(box.value.trim());
  });
  show(box.value.trim());
  if (!box.value) box.focus();
})();
