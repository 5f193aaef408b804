import { h, type JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Answer, Question } from "../state/arrivals";
import { button } from "./controls";

interface Props {
  readonly question: Question;
  settle(answer?: Answer): void;
}

export function QuestionDialog({ question: { title, text, answers }, settle }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return h(
    "dialog",
    { ref: dialog, "aria-labelledby": "question", onClose: () => settle() },
    h("h2", { id: "question" }, title),
    h("p", null, text),
    h(
      "div",
      { class: "row" },
      // It comes first and so takes the focus: a stray Enter then loses nothing.
      button("Cancel", () => settle()),
      answers.map((answer) => button(answer.label, () => settle(answer))),
    ),
  );
}
