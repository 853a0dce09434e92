// What a student types: a number, or a line of arithmetic. It is parsed, never executed.
// This is coclib/classroom/typed.py again; `rules` holds that file's patterns and words.
const coclibArithmetic = (() => {
  "use strict";

  class Unreadable extends Error {}

  const LONGEST_NUMBER = 59;

  // The series is 1/2 + density * (x + x^3/3 + x^5/(3*5) + ...).
  function normal(x) {
    if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
    let sum = 0;
    for (let n = 1, term = x; sum + term !== sum; n += 2, term *= (x * x) / n) sum += term;
    return Math.abs(Number((0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI)).toFixed(10)));
  }

  const ofOne = (f) => (values) => (values.length === 1 ? f(values[0]) : NaN);
  const ofSeveral = (f) => (values) => (values.length > 1 ? f(...values) : NaN);
  const FUNCTIONS = new Map([
    ["max", ofSeveral(Math.max)],
    ["min", ofSeveral(Math.min)],
    ["sqrt", ofOne(Math.sqrt)],
    ["exp", ofOne(Math.exp)],
    ["ln", ofOne(Math.log)],
    ["n", ofOne(normal)],
  ]);

  function finite(value) {
    if (!Number.isFinite(value)) throw new Unreadable();
    return value;
  }

  // With the preferred decimal mark if that fits: 13,5 can be read in one way only.
  function number(digits, preferred, rules) {
    const fits = (mark) => new RegExp(`^(?:${rules.amounts[mark]})$`).test(digits);
    const mark = [preferred, ".", ","].find(fits);
    if (!mark || digits.length > LONGEST_NUMBER) throw new Unreadable();
    return Number(digits.replace(new RegExp(`[^\\de+\\-${mark}]`, "g"), "").replace(",", "."));
  }

  // Numbers as numbers, and signs and names as strings.
  function tokensOf(text, decimal, rules) {
    const tokens = [];
    const addSigns = (between) => {
      if (!new RegExp(`^${rules.betweenNumbers}$`).test(between)) throw new Unreadable();
      tokens.push(...(between.match(/\*\*|[a-z]+|\S/g) ?? []));
    };
    let end = 0;
    for (const found of text.matchAll(new RegExp(rules.number, "g"))) {
      addSigns(text.slice(end, found.index));
      tokens.push(number(found[1], decimal, rules) / (found[2] ? 100 : 1));
      end = found.index + found[0].length;
    }
    addSigns(text.slice(end));
    return tokens;
  }

  // Python's order of operations, from the loosest to the tightest. So -2^2 is -4.
  function valueOf(tokens) {
    const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
    const need = (wanted) => {
      if (!take(wanted)) throw new Unreadable();
    };

    function sum() {
      let value = product();
      for (let sign; (sign = take("+", "-")); ) value = finite(sign === "+" ? value + product() : value - product());
      return value;
    }

    function product() {
      let value = signed();
      for (let sign; (sign = take("*", "/")); ) value = finite(sign === "*" ? value * signed() : value / signed());
      return value;
    }

    function signed() {
      if (take("-")) return -signed();
      return take("+") ? signed() : power();
    }

    function power() {
      const base = atom();
      return take("**") ? finite(base ** signed()) : base;
    }

    function atom() {
      const token = tokens.shift();
      if (typeof token === "number") return token;
      if (token === "e") return Math.E;
      if (FUNCTIONS.has(token)) return call(FUNCTIONS.get(token));
      if (token !== "(") throw new Unreadable();
      const value = sum();
      need(")");
      return value;
    }

    function call(apply) {
      need("(");
      const values = [sum()];
      while (take(",") && tokens[0] !== ")") values.push(sum());
      need(")");
      return finite(apply(values));
    }

    const value = sum();
    if (tokens.length) throw new Unreadable();
    return value;
  }

  // The value; or two, if a number such as 1,234 can be read in two ways; or none.
  function readings(text, rules) {
    const plain = [...text.replace(/\s/g, " ").toLowerCase()]
      .map((sign) => rules.signs[sign] ?? sign)
      .join("")
      .trim()
      .replace(/^=/, "")
      .replace(new RegExp(rules.unit, "g"), "")
      .trim()
      .replace(new RegExp(rules.times, "g"), "*");
    const found = new Set();
    for (const decimal of ".,") {
      try {
        found.add(valueOf(tokensOf(plain, decimal, rules)));
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
      }
    }
    return [...found];
  }

  return { readings };
})();
