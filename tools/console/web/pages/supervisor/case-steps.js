// The steps of a disciplinary case, as forms. The register decides whether one is in order.

import { post } from "../../lib/api.js";
import { html } from "../../lib/dom.js";
import { useFeed } from "../../lib/feed.js";
import { date, words } from "../../lib/format.js";
import { Act, useDesk } from "./confirm.js";
import { blank } from "./values.js";

/** @param {string} meaning */
const measure = (meaning) => [
  blank("measure?", ["reprimand", "fine", "suspension", "exclusion"], meaning),
  blank("fine_euros?", "Cash", "For a fine: how much."),
  blank("suspension_days?", "U16", "For a suspension: how many calendar days."),
];

const REVIEW = [
  blank("outcome", ["upheld", "varied", "overturned"], "What becomes of the measure."),
  ...measure("The new measure, if it is varied."),
];

/**
 * Each step, with the stages at which it is offered. `reasonIs` is its text that the dialog's reason supplies.
 * @type {Record<string, { about: string, stages: string[], blanks: Blank[], reasonIs?: string }>}
 */
const STEPS = {
  open: {
    about: "Enters a suspected breach in the register. The participant is not told until the notice.",
    stages: [],
    blanks: [
      blank("participant", "Code", "Whose breach it is."),
      blank("breach", "text", "What it is."),
      blank("occurred", "Date", "When it occurred."),
      blank("learned?", "Date", "When the venue learned of it, if that was later."),
      {
        name: "records",
        meaning: "The journal's records that show it.",
        takes: { kind: "list", fields: [blank("value", "U64", "")] },
      },
    ],
  },
  notice: {
    about: "Records the letter to the participant, which begins the procedure.",
    stages: ["open"],
    blanks: [
      blank("reply_by?", "Date", "The last day for a defence. Left empty, it is the earliest."),
      ...measure("The measure that silence will bring."),
    ],
  },
  defence: {
    about: "Records the participant's answer.",
    stages: ["notified"],
    blanks: [blank("brief?", "text", "Its written brief."), blank("hearing?", "flag", "Whether it asks to be heard.")],
  },
  hearing: {
    about: "Sets the day of the hearing, or moves it.",
    stages: ["notified"],
    blanks: [blank("on", "Date", "The day.")],
  },
  further_term: {
    about: "After the hearing, allows another brief.",
    stages: ["notified"],
    blanks: [blank("until?", "Date", "Its last day. Left empty, it is the earliest.")],
  },
  further_brief: {
    about: "Records the further brief.",
    stages: ["notified"],
    blanks: [blank("brief", "text", "Its text.")],
  },
  decision: {
    about: "Decides the case. The venue then carries out a suspension or an exclusion by itself.",
    stages: ["notified"],
    blanks: [
      ...measure("Left empty, the case is dismissed."),
      blank("from?", "Date", "The first day of a suspension or exclusion. Left empty, it is at once."),
    ],
    reasonIs: "reasons",
  },
  costs: {
    about: "Charges the costs of the procedure to the participant.",
    stages: ["decided", "appealed", "reviewed"],
    blanks: [blank("euros", "Cash", "How much.")],
  },
  appeal: {
    about: "Records the participant's petition to the Appeals Board.",
    stages: ["decided"],
    blanks: [blank("grounds", "text", "Its grounds.")],
  },
  appeal_decision: {
    about: "Records the Appeals Board's decision.",
    stages: ["appealed"],
    blanks: [...REVIEW, blank("fees?", "Cash", "The Board's fees in euros, which the loser bears.")],
    reasonIs: "reasons",
  },
  arbitration: {
    about: "Records that either party has begun arbitration.",
    stages: ["appealed", "reviewed"],
    blanks: [blank("subject", "text", "What it is about.")],
  },
  award: {
    about: "Records the arbitrators' decision.",
    stages: ["in_arbitration"],
    blanks: REVIEW,
    reasonIs: "reasons",
  },
  publication: {
    about: "Publishes a measure that is due, or asks for its whole text to be published.",
    stages: ["decided", "appealed", "reviewed", "in_arbitration", "awarded"],
    blanks: [blank("full_text_for?", ["participant", "authority"], "Who asks for the whole text.")],
  },
  withdrawal: {
    about: "Drops an undecided case, or records that the participant has dropped its appeal.",
    stages: ["open", "notified", "appealed"],
    blanks: [],
    reasonIs: "reasons",
  },
};

/** @param {{ name: string, title: string, given: Values, of?: DisciplinaryCase, after?: () => void }} props */
function Step({ name, title, given, of, after }) {
  const [{ propose }, feed, { about, blanks, reasonIs }] = [useDesk(), useFeed(), STEPS[name]];
  const segment = of?.segment ?? feed.segment;
  /** @type {Change<DisciplinaryCase>} */
  const change = {
    title,
    about: reasonIs ? `${about} Your reason is entered as its reasons.` : about,
    where: segment,
    given,
    context: of && html`<p class="strong">Case ${of.number}, against ${of.participant}</p>`,
    blanks: blanks.filter((it) => !(it.name in given)),
    async send({ measure: kind, fine_euros: euros, suspension_days: days, ...fields }, reason) {
      if ((euros && kind !== "fine") || (days && kind !== "suspension"))
        throw new Error("Euros go only with a fine, and days only with a suspension.");
      const step = {
        step: name,
        ...fields,
        measure: kind && { kind, euros, days },
        ...(reasonIs && { [reasonIs]: reason }),
      };
      /** @type {DisciplinaryCase} */
      const answer = await post("/api/supervision/cases", { segment, case: of?.number, step, reason });
      after?.();
      return answer;
    },
    show: ({ number, stage, deadline }) =>
      html`<p>Case ${number}: ${words(stage)}. ${deadline && `Next: ${words(deadline.step)}, by ${date(deadline.day)}.`}</p>`,
  };
  return html`<${Act} onClick=${() => propose(change)}>${title}<//>`;
}

/** @param {{ given?: Values, after?: () => void }} props */
export const OpenCase = ({ given = {}, after }) =>
  html`<${Step} name="open" title="Open a case" given=${given} after=${after} />`;

/** @param {{ of: DisciplinaryCase, after: () => void }} props */
export const NextSteps = ({ of, after }) =>
  Object.keys(STEPS)
    .filter((name) => STEPS[name].stages.includes(of.stage))
    .map((name) => html`<${Step} name=${name} title=${words(name)} given=${{}} of=${of} after=${after} />`);
