import { h, render } from "preact";
import { createEngine } from "./state/engine";
import { App } from "./views/app";

const root = document.getElementById("app") as HTMLElement;
root.replaceChildren();
render(h(App, { engine: createEngine() }), root);
