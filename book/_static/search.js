// The site's search. It puts first the chapter that teaches a thing, as the glossary has
// it, and then the pages that speak of it. tools/site/search.py writes `tiseisIndex`.
"use strict";

(() => {
  const { split, isNumbered, matches } = tiseisWords;
  const IGNORED = new Set([...stopwords, "an", "do", "does", "how", "i", "my", "what", "why"]);
  const SCORE = {
    named: 1000, // a numbered figure, or a name that can only be the library's
    term: 100, // the glossary sends this very term to the page
    partOfTerm: 60, // shared among the words of the term
    author: 35, // of the page's part, such as "The papers: Rommel"
    title: 20, // for any match, and as much again if the query is the whole title
    heading: 12,
    mention: 4, // for each doubling of the count
    object: 9, // a function or attribute, whose name is also a plain word
    partOfObject: 1,
  };

  // Sphinx's stemmer, which also has to make "anisotropy" agree with "anisotropic".
  const stemmer = new Stemmer();
  const known = new Map([["speed", "veloc"], ["speeds", "veloc"]]);
  function stem(word) {
    if (isNumbered(word)) return word;
    if (!known.has(word)) known.set(word, stemmer.stemWord(word).replace(/(?<=.{5})i$/, ""));
    return known.get(word);
  }
  const stems = (text) => split(text).filter((word) => !IGNORED.has(word)).map(stem);

  const query = (new URLSearchParams(location.search).get("q") ?? "").trim();
  const wanted = [...new Set(stems(query))];
  // A long word may be the start of another, but "TTI" and "eta" stand only for themselves.
  const agrees = (word, other) =>
    other === word || (word.length > 4 && !isNumbered(word) && other.startsWith(word));
  const count = (words, word) => words.filter((other) => agrees(word, other)).length;
  const hasAll = (words) => wanted.every((word) => count(words, word));
  const best = (items, score) => items.reduce((a, b) => (score(b) > score(a) ? b : a), items[0]);

  /** The share of a name's words that the query gives, or 0 if it asks for more. */
  function share(name) {
    const words = [...new Set(stems(name))];
    return hasAll(words) ? Math.min(wanted.length / words.length, 1) : 0;
  }

  /** For each page that teaches what is asked for, a score and the term's definition. */
  function taught() {
    const found = new Map();
    for (const { names, line, pages } of tiseisIndex.terms) {
      const most = Math.max(...names.map(share));
      const score = most === 1 ? SCORE.term : SCORE.partOfTerm * most;
      pages.forEach((page, place) => {
        const own = score * 0.7 ** place; // the glossary names the main chapter first
        if (own > (found.get(page)?.score ?? 0)) found.set(page, { score: own, term: names[0], line });
      });
    }
    return found;
  }

  /** The section of a page that says most about the query, and a score for the page. */
  function mentions(page) {
    const context = stems(`${page.part} ${page.title}`);
    const sections = page.sections.map((section) => {
      const [heading, words] = [stems(section.title), stems(section.text)];
      const counts = wanted.map((word) => count(words, word) + count(heading, word));
      const isFound = wanted.every((word, i) => counts[i] || count(context, word));
      const least = isFound && counts.some(Boolean) ? Math.min(...counts.filter(Boolean)) : 0;
      return { ...section, least, bonus: hasAll(heading) ? SCORE.heading : 0 };
    });
    const section = best(sections, ({ least, bonus }) => least + bonus);
    const total = sections.reduce((sum, { least }) => sum + least, 0);
    return total ? { section, score: section.bonus + SCORE.mention * Math.log2(1 + total) } : { score: 0 };
  }

  function pages() {
    const lessons = taught();
    return tiseisIndex.pages.map((page) => {
      const [lesson, inText] = [lessons.get(page.link), mentions(page)];
      let score = (lesson?.score ?? 0) + inText.score * page.weight;
      const ofTitle = share(page.title);
      if (ofTitle) score += SCORE.title * (1 + ofTitle);
      if (share(page.part.split(": ")[1] ?? "")) score += SCORE.author;
      return { ...page, ...lesson, section: inText.section, score };
    });
  }

  function figures() {
    if (!wanted.some(isNumbered)) return [];
    const isFound = matches(tiseisIndex.figures.map(({ title, part }) => split(`${part} ${title}`)), query);
    return tiseisIndex.figures.filter((_, i) => isFound[i]).map((figure) => ({ ...figure, score: SCORE.named }));
  }

  function objects() {
    const name = query.replace(/^(ti|tiseis_lib)\.|\(\)$/g, "");
    const isCode = name !== query || /[_.]|^[A-Z][a-z]/.test(name);
    return tiseisIndex.objects.map((object) => {
      const isExact = `.${object.title}`.endsWith(`.${name}`);
      const score = isExact ? SCORE[isCode ? "named" : "object"] : SCORE.partOfObject * share(object.title);
      return { ...object, part: "The library", score };
    });
  }

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  /** The sentence of a section that has most of the query's words. */
  function excerpt({ text }) {
    const sentences = text.split(/(?<=[.?!]) (?=\p{Lu})|\n/u);
    const sentence = best(sentences, (one) => wanted.filter((word) => count(stems(one), word)).length);
    return sentence.length > 240 ? `${sentence.slice(0, 240)}…` : sentence;
  }

  function listItem({ title, part, link, term, line, section }) {
    const item = element(
      "li", {},
      element("a", { href: link }, title), " ", element("small", {}, part),
      element("p", {}, term ? element("b", {}, `${term}: `) : "", line),
    );
    const sentence = section ? excerpt(section) : "";
    if (!line.includes(sentence)) {
      const place = element("a", { href: `${link}#${section.anchor}` }, section.title);
      item.append(element("p", { className: "excerpt" }, ...(section.anchor ? [place, ": "] : []), sentence));
    }
    return item;
  }

  for (const box of document.querySelectorAll("input[name='q']")) box.value = query;
  if (!query) return;
  const all = wanted.length ? [...figures(), ...pages(), ...objects()] : [];
  const results = all.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  const summary = results.length
    ? `${results.length} found, best first.`
    : "Nothing was found. Try fewer words, or look in the glossary.";
  document
    .getElementById("search-results")
    .append(element("p", { role: "status" }, summary), element("ol", {}, ...results.map(listItem)));
})();
