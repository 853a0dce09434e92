// The student's work, in the browser's storage. Its fields and its file are those of coclib/_progress.py.
// Each exercise has an entry of its own, so that two tabs do not overwrite each other's work.
const coclibRecord = (() => {
  "use strict";

  const ENTRY_FORMAT = 1;
  const FILE_FORMAT = 2;
  const EMPTY = { question: "", answer: "", verdict: "", solved: false };
  // Several books may share one origin, and so one storage.
  const PREFIX = `coclib:${new URL("..", document.currentScript.src).pathname}:`;
  const NOT_KEPT =
    "This browser is not keeping your work, so it will be gone when you leave this page. Checking still works.";
  const DAMAGED = "Your earlier work here cannot be read. It is set aside, not deleted, when you answer again.";
  const unsaved = new Map(); // what the storage refused

  const isObject = (value) => value?.constructor === Object;

  function parsed(text) {
    try {
      return JSON.parse(text);
    } catch {
      return undefined;
    }
  }

  // The four fields alone, or nothing if one is missing or of the wrong kind.
  function asWork(found) {
    const fields = Object.keys(EMPTY);
    if (!fields.every((field) => typeof found?.[field] === typeof EMPTY[field])) return undefined;
    return Object.fromEntries(fields.map((field) => [field, found[field]]));
  }

  // `work` is missing if the entry is damaged, or is of a later format.
  function entry(code) {
    let text;
    try {
      text = localStorage.getItem(PREFIX + code);
    } catch {
      return { work: EMPTY, isBlocked: true };
    }
    if (text === null) return { work: EMPTY };
    const found = parsed(text);
    return { work: found?.format === ENTRY_FORMAT ? asWork(found) : undefined, text };
  }

  const work = (code) => unsaved.get(code) ?? entry(code).work ?? EMPTY;

  // A tick is never taken away.
  function keep(code, given) {
    const kept = { ...EMPTY, ...given, solved: Boolean(given.solved) || work(code).solved };
    try {
      const earlier = entry(code);
      if (!earlier.work) localStorage.setItem(`${PREFIX}${code}:unreadable:${Date.now()}`, earlier.text);
      localStorage.setItem(PREFIX + code, JSON.stringify({ format: ENTRY_FORMAT, ...kept }));
      unsaved.delete(code);
    } catch {
      unsaved.set(code, kept);
    }
    window.dispatchEvent(new Event("coclib-kept"));
  }

  // What the student should be told about the keeping of these exercises, if anything.
  function trouble(codes) {
    if (codes.some((code) => unsaved.has(code) || entry(code).isBlocked)) return NOT_KEPT;
    return codes.some((code) => !entry(code).work) ? DAMAGED : "";
  }

  // Calls `act` when another tab has changed the work on this code, or on any if none is given.
  function onChangeElsewhere(act, code) {
    window.addEventListener("storage", ({ key }) => {
      if (!code || key === null || key === PREFIX + code) act();
    });
    window.addEventListener("pageshow", (event) => event.persisted && act());
  }

  function asFile(codes) {
    const begun = codes.map((code) => [code, work(code)]).filter(([, { question, solved }]) => question || solved);
    const record = { format: FILE_FORMAT, student_id: "", students: { "": Object.fromEntries(begun) } };
    return JSON.stringify(record, null, 1);
  }

  // A file's work as pairs of code and work. Work under its ID had other numbers, and gives only ticks.
  function worksIn(record) {
    const tick = (code) => [code, { ...EMPTY, solved: true }];
    if (record?.format === 1 && isObject(record.solved) && Object.values(record.solved).every(Array.isArray)) {
      return Object.entries(record.solved).flatMap(([page, keys]) => keys.map((key) => tick(`${page}-${key}`)));
    }
    if (record?.format !== FILE_FORMAT || !isObject(record.students)) return undefined;
    const under = (id) => Object.entries(record.students[id] ?? {}).map(([code, found]) => [code, asWork(found)]);
    const id = String(record.student_id ?? "").normalize("NFKC").trim().toLowerCase();
    const [standard, own] = [under(""), id ? under(id) : []];
    if (![...standard, ...own].every(([, found]) => found)) return undefined;
    return [...standard, ...own.filter(([, found]) => found.solved).map(([code]) => tick(code))];
  }

  // Adds a file's work to this browser's. Where both have an answer, the one here stays.
  // Gives the number of exercises that the file speaks of, or nothing if it cannot be read.
  function bringBack(text, codes) {
    const brought = worksIn(parsed(text))?.filter(([code]) => codes.includes(code));
    for (const [code, theirs] of brought ?? []) {
      const here = work(code);
      keep(code, { ...(here.answer || !theirs.question ? here : theirs), solved: theirs.solved });
    }
    return brought && new Set(brought.map(([code]) => code)).size;
  }

  return { work, keep, trouble, onChangeElsewhere, asFile, bringBack };
})();
