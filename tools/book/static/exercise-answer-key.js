// Judging a typed answer: is it right, and if not, which mistake leads to it?
// This is coclib/classroom/answer_key.py again; `rules` holds that file's tolerances and words.
class CoclibAnswerKey {
  constructor({ answer, working, mistakes, room }, rules) {
    Object.assign(this, { answer, working, mistakes, room, rules });
  }

  checkTyped(text) {
    const { replies, reading } = this.rules;
    if (!text.trim()) return { status: "unanswered", text: replies.empty };
    if ([...text].length > reading.longest) return { status: "unreadable", text: reading.tooLong };
    const values = coclibArithmetic.readings(text, reading);
    if (!values.length) return { status: "unreadable", text: reading.unreadable };
    // Of two readings, the right one; or else one that a known mistake explains.
    const rank = (value) => 2 * this.accepts(value) + Boolean(this.mistake(value));
    const [value] = values.sort((a, b) => rank(b) - rank(a));
    const isRight = this.accepts(value);
    const verdict = isRight ? this.working : this.diagnose(value);
    return {
      status: isRight ? "correct" : "wrong",
      text: this.reply("read", { value: CoclibAnswerKey.eightDigits(value), verdict }),
    };
  }

  // There is room for rounding along the way, but not for the very figure of a known mistake.
  accepts(value) {
    const gap = Math.abs(value - this.answer);
    if (gap <= this.tolerance(this.answer)) return true;
    const lastDigit = this.rules.tolerance / 2;
    const isKnown = this.mistakes.some(([, wrong]) => Math.abs(value - wrong) <= lastDigit);
    return gap <= this.room + lastDigit && !isKnown;
  }

  mistake(value) {
    const near = this.mistakes
      .filter(([, wrong]) => Math.abs(value - wrong) <= Math.max(this.tolerance(wrong), this.room))
      .sort(([, a], [, b]) => Math.abs(a - value) - Math.abs(b - value));
    return near[0]?.[0];
  }

  slipOfScale(value) {
    if (this.accepts(0)) return undefined; // any small figure would pass
    return this.rules.slips.find(([factor]) => this.accepts(value / factor))?.[1];
  }

  tolerance(target) {
    return Math.max(this.rules.tolerance, this.rules.relative * Math.abs(target));
  }

  diagnose(value) {
    const known = this.mistake(value) ?? this.slipOfScale(value);
    if (known) return known;
    if (this.accepts(-value)) return this.reply("sign");
    const inPercent = this.mistakes.find(([, wrong]) => Math.abs(value / 100 - wrong) <= this.tolerance(wrong));
    if (this.rules.unit === "rate" && inPercent) return this.reply("percent", { mistake: inPercent[0] });
    if (Math.abs(value - this.answer) < this.rules.near * Math.abs(this.answer)) return this.reply("near");
    return this.reply(value > this.answer ? "high" : "low");
  }

  reply(name, fields = {}) {
    return this.rules.replies[name].replace(/\{(\w+)\}/g, (_, field) => fields[field]);
  }

  // Python's format ",.8g", which rounds an exact half to the even digit.
  static eightDigits(value) {
    const exact = value.toExponential(60);
    const rounded = Number(/^-?\d\.\d{6}[02468]50*e/.test(exact) ? exact.replace(/50*e/, "e") : value.toExponential(7));
    const [digits, exponent] = rounded.toExponential().split("e");
    if (exponent < -4 || exponent >= 8) return `${digits}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
    return rounded.toLocaleString("en-US", { maximumSignificantDigits: 8 });
  }
}
