import { Fragment, h, type JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { gather, type Dropped } from "../dropped";
import { Playground } from "../playground/playground";
import type { Arrival, Inbox } from "../state/arrivals";
import type { Engine } from "../state/engine";
import type { Opened } from "../state/form";
import { useTask } from "../state/task";
import type { ExampleName } from "../worker/examples";
import { errorNotice } from "./notices";
import { progressBar } from "./progress";
import { start } from "./start";
import { Workspace } from "./workspace";

export function App({ engine }: { engine: Engine }): JSX.Element {
  const [opened, setOpened] = useState<Opened>();
  const [waiting, setWaiting] = useState<readonly Arrival[]>([]);
  const loading = useTask();
  const [hash, setHash] = useState(location.hash);
  const [dragging, setDragging] = useState(false);
  const count = useRef(0);
  const playing = hash === "#playground";
  const open = (what: Omit<Opened, "id">): void => setOpened({ ...what, id: ++count.current });
  const openExample = (name: ExampleName): void =>
    loading.start("the example", async (work) => open(await engine.call("example", name, work)));
  const inbox: Inbox = {
    next: waiting.at(0),
    add: (files, kind) => setWaiting((before) => [...before, ...files.map((each) => ({ ...each, kind }))]),
    advance: () => setWaiting((before) => before.slice(1)),
    open: (file) => open({ file }),
  };
  /** The first file starts an analysis. That analysis decides where the later ones go. */
  function receive(files: Dropped[]): void {
    const starts = count.current === 0;
    if (starts) {
      loading.reset();
      inbox.open(files[0].file);
    }
    inbox.add(files.slice(starts ? 1 : 0));
    if (location.hash === "#playground") location.hash = "";
  }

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
      void gather(Array.from(event.dataTransfer.files)).then(receive);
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
        opened ? h(Workspace, { key: opened.id, engine, opened, inbox }) : start(receive, openExample),
        progressBar(loading, "Loading", { floating: true }),
        errorNotice(loading.error),
      ),
      playing && h(Playground, { engine }),
    ),
    h(
      "footer",
      null,
      "Everything is computed in this browser. The model is that of Llamazares-Elias, Latz and Lindgren (arXiv:2409.02331).",
    ),
    dragging &&
      h(
        "div",
        { class: "drop-veil" },
        opened ? "Drop a boundary, a raster, a grid or new data" : "Drop the file to open it",
      ),
  );
}
