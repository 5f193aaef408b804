import { Fragment, h, type JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Playground } from "../playground/playground";
import type { Engine } from "../state/engine";
import { together } from "../together";
import { start } from "./start";
import { Workspace } from "./workspace";

export function App({ engine }: { engine: Engine }): JSX.Element {
  const [opened, setOpened] = useState<{ id: number; file: File; note?: string }>();
  const [hash, setHash] = useState(location.hash);
  const [dragging, setDragging] = useState(false);
  const count = useRef(0);
  const playing = hash === "#playground";
  const open = (file: File | undefined, note?: string): void => {
    if (!file) return;
    setOpened({ id: ++count.current, file, note });
    if (location.hash === "#playground") location.hash = "";
  };
  const openExample = (): void => void engine.call("example", undefined).then(({ file, note }) => open(file, note));

  useEffect(() => {
    window.onhashchange = () => setHash(location.hash);
    window.ondragover = (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(true);
    };
    window.ondragleave = ({ relatedTarget }) => relatedTarget ?? setDragging(false);
    window.ondrop = (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      setDragging(false);
      void together(Array.from(event.dataTransfer.files)).then(open);
    };
  }, []);

  const link = (href: string, text: string, current: boolean) =>
    h("a", { href, "aria-current": current ? "page" : undefined }, text);
  return h(
    Fragment,
    null,
    h(
      "header",
      { class: "masthead" },
      h("span", { class: "brand" }, "anisofield"),
      h("nav", { "aria-label": "Pages" }, link("#", "Analysis", !playing), link("#playground", "Playground", playing)),
    ),
    h(
      "main",
      null,
      // A fit carries on behind the playground.
      h(
        "div",
        { hidden: playing },
        opened ? h(Workspace, { key: opened.id, engine, ...opened, onOpen: open }) : start(open, openExample),
      ),
      playing && h(Playground, { engine }),
    ),
    h(
      "footer",
      null,
      "Everything is computed in this browser. The model is that of Llamazares-Elias, Latz and Lindgren (arXiv:2409.02331).",
    ),
    dragging && h("div", { class: "drop-veil" }, "Drop the file to open it"),
  );
}
