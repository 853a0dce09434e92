// The boxes and buttons of exercises and of questions of judgement.
(() => {
  "use strict";

  const CHANGED = "This answer was given to a question that has since changed. Check it again.";

  // What both kinds share: the reply, the tick, and the place in the record.
  function partsOf(form, { headings }) {
    const element = form.closest(".coclib-exercise");
    const { code } = element.dataset;
    const reply = form.querySelector(".coclib-reply");

    function say(status, heading, text) {
      const bold = document.createElement("b");
      bold.textContent = heading;
      reply.dataset.status = status;
      reply.replaceChildren(bold, ` ${text}`);
    }

    function showRecord() {
      element.querySelector(".coclib-solved").hidden = !coclibRecord.work(code).solved;
      const trouble = form.querySelector(".coclib-trouble");
      const text = coclibRecord.trouble([code]);
      if (trouble.textContent !== text) trouble.textContent = text;
    }

    function keep(question, answer, feedback) {
      const isVerdict = feedback && feedback.status !== "unanswered";
      const verdict = isVerdict ? `${headings[feedback.status]} ${feedback.text}` : "";
      coclibRecord.keep(code, { question, answer, verdict, solved: feedback?.status === "correct" });
    }

    // Calls `restore` with the kept work: now, and whenever another tab changes it.
    function follow(restore) {
      const show = () => {
        reply.replaceChildren();
        restore(coclibRecord.work(code));
        showRecord();
      };
      show();
      reply.setAttribute("role", "status"); // only now, or every kept verdict would be read out on arrival
      coclibRecord.onChangeElsewhere(show, code);
      window.addEventListener("coclib-brought-back", show);
      window.addEventListener("coclib-kept", showRecord);
    }

    const show = ({ status, text }) => say(status, headings[status], text);
    return { element, say, show, keep, follow, clear: () => reply.replaceChildren() };
  }

  function exercise(form) {
    const data = JSON.parse(form.dataset.exercise);
    const { element, say, show, keep, follow, clear } = partsOf(form, data);
    const box = form.elements.answer;
    const question = element.querySelector(".coclib-question");
    const asked = (variant) => `${data.heading} ${variant.question}`;
    let variant;

    function ask(place) {
      variant = data.variants[place];
      question.textContent = variant.question;
      element.querySelector(".coclib-solution")?.classList.toggle("coclib-other-numbers", place > 0);
    }

    const judge = () => new CoclibAnswerKey(variant, data.rules).checkTyped(box.value);

    follow((work) => {
      const place = data.variants.findIndex((one) => asked(one) === work.question);
      ask(Math.max(place, 0));
      box.value = work.answer;
      if (place < 0 && work.answer) say("unanswered", "", CHANGED);
      else if (work.verdict) show(judge());
    });

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const feedback = judge();
      show(feedback);
      keep(asked(variant), box.value, feedback);
    });
    box.addEventListener("input", () => {
      // A hint or a solution stays, since the student is working from it.
      if (form.querySelector(".coclib-reply").dataset.status !== "help") clear();
      keep(asked(variant), box.value);
    });
    form.elements.hint.addEventListener("click", () => say("help", "Hint.", data.hint));
    form.elements.solution.addEventListener("click", () => say("help", "Solution.", variant.solution));
    form.elements.other?.addEventListener("click", () => {
      const place = (data.variants.indexOf(variant) + 1) % data.variants.length;
      question.setAttribute("aria-live", "polite");
      ask(place);
      box.value = "";
      keep(asked(variant), "");
      const which = `set ${place + 1} of ${data.variants.length}`;
      say("unanswered", place ? "Other numbers." : "The standard numbers.", `The question above now has ${which}.`);
    });
  }

  function judgement(form) {
    const data = JSON.parse(form.dataset.judgement);
    const { say, show, keep, follow, clear } = partsOf(form, data);
    const radios = [...form.querySelectorAll("input")];
    const chosen = () => radios.find((radio) => radio.checked)?.value ?? "";
    const judge = () => data.choices[radios.findIndex((radio) => radio.checked)] ?? data.unanswered;

    follow((work) => {
      for (const radio of radios) radio.checked = radio.value === work.answer;
      if (work.answer && (work.question !== data.question || !chosen())) say("unanswered", "", CHANGED);
      else if (work.verdict) show(judge());
    });

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      show(judge());
      keep(data.question, chosen(), judge());
    });
    form.addEventListener("change", () => {
      clear();
      keep(data.question, chosen());
    });
  }

  document.querySelectorAll("form[data-exercise]").forEach(exercise);
  document.querySelectorAll("form[data-judgement]").forEach(judgement);
})();
